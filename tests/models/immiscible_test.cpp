#include <gtest/gtest.h>

#include <numeric>

#include "support/helpers.hpp"
#include "support/plain_mixture.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

/// Returns an oval drop that moves in any direction, between fluids that depend on the seed.
Problem random_mixture(int dimension, Index seed) {
  Index draws = 0;
  const auto between = [&](double least, double most) {
    return least + (most - least) * detail::random_at({seed, draws++, 0}, 7);
  };
  const auto vector = [&](double least, double most) {
    return Vector{between(least, most), between(least, most),
                  dimension == 3 ? between(least, most) : 0};
  };
  Problem problem = as_immiscible({}, std::pow(10, between(-3, 1)));
  problem.domain.size =
      dimension == 2 ? std::vector<Index>{45, 38} : std::vector<Index>{27, 24, 22};
  problem.fluid.tau = between(0.52, 1.4);
  problem.fluid.gas_tau = between(0.52, 1.4);
  problem.fluid.interface_width = between(3, 4);
  problem.initial.regions = {
      {Phase::liquid, ellipsoid(vector(9, 13), vector(6, 9)), vector(-0.02, 0.02)}};
  problem.force = {vector(-1e-9, 1e-9), vector(-1e-6, 1e-6),
                   0.01 * problem.fluid.gas_density.value()};
  return problem;
}

TEST(Immiscible, FollowsAPlainSolverOfItsEquations) {
  for (Index seed = 0; seed < 8; ++seed) {
    Problem problem = random_mixture(seed < 6 ? 2 : 3, seed);
    problem.domain.periodic[1] = seed % 2 == 0;
    Simulation simulation(problem);
    set_state(simulation, simulation.fields());  // which drops the traces that no field shows
    PlainMixture plain(problem, simulation.fields());
    simulation.advance(20);
    plain.advance(20);
    EXPECT_LT(largest_difference(simulation.fields(), plain.fields()), 1e-11) << seed;
  }
}

TEST(Immiscible, GivesOneAnswerInEverySchedulePrecisionAndStorage) {
  for (const int dimension : {2, 3}) {
    for (const Problem& problem : immiscible_courses(dimension)) {
      const Fields expected =
          fields_after(problem, 21, {Precision::float64, Schedule::node, Storage::dense});
      for (const Schedule schedule : tested_schedules()) {
        for (const Storage storage : {Storage::dense, Storage::sparse}) {
          EXPECT_LT(
              largest_difference(
                  expected, fields_after(problem, 21, {Precision::float64, schedule, storage})),
              mixture_round_off);
          EXPECT_LT(
              largest_difference(
                  expected, fields_after(problem, 21, {Precision::float32, schedule, storage})),
              2e-4);
        }
      }
    }
  }
}

TEST(Immiscible, TakesStepsInPairsWithTheSameBits) {
  Problem problem = random_mixture(2, 3);
  problem.domain = {{500, 120}, {false, true, true}, {}, {60}};
  problem.initial.regions[0].shape = ball({6, 100}, 40);
  problem.solids = {{box({1.2, 60}, {1.4, 110})}};
  Simulation singly(problem);
  for (int step = 0; step < 30; ++step) singly.advance(1);
  EXPECT_EQ(largest_difference(singly.fields(), fields_after(problem, 30)), 0);
}

using ImmiscibleFiles = WithScratchFolder;

TEST_F(ImmiscibleFiles, AResumedRunHasTheBitsOfAnUnbrokenOne) {
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    for (const Problem& problem :
         {immiscible_courses(2)[0], immiscible_courses(2)[2], immiscible_courses(3)[1]}) {
      Simulation unbroken(problem, {precision}), resumed(problem, {precision});
      unbroken.advance(13);
      write_checkpoint(unbroken, folder / "a.h5");
      read_checkpoint(resumed, folder / "a.h5");
      unbroken.advance(12);
      resumed.advance(12);
      EXPECT_EQ(largest_difference(unbroken.fields(), resumed.fields()), 0);
      EXPECT_EQ(statistics(unbroken).liquid_volume, statistics(resumed).liquid_volume);
    }
  }
  Simulation other(moving_drop());
  EXPECT_TRUE(
      fails_with([&] { read_checkpoint(other, folder / "a.h5"); }, {"of the immiscible model"}));
}

TEST(Immiscible, KeepsEachFluidAmongCurvedMovingAndThinWalls) {
  for (const double gas_density : {1e-3, 1.0, 20.0}) {
    for (const int dimension : {2, 3}) {
      Problem problem = as_immiscible(among_specks(dimension), gas_density);
      problem.fluid.surface_tension = 2e-3 * std::min(gas_density, 1.0);
      problem.force = {};
      Simulation simulation(problem);
      const Statistics start = statistics(simulation);
      const std::vector<double> fractions = simulation.fields().liquid_fraction;
      EXPECT_NEAR(start.liquid_volume, std::accumulate(fractions.begin(), fractions.end(), 0.0),
                  1e-3);
      simulation.advance(dimension == 2 ? 1000 : 100);
      EXPECT_NEAR(statistics(simulation).liquid_volume / start.liquid_volume, 1, 1e-12);
      EXPECT_NE(simulation.fields().liquid_fraction, fractions);
    }
  }
}

Problem resting_drop(double gas_density) {
  Problem problem = as_immiscible({{{64, 64}}}, gas_density);
  problem.initial.regions = {{Phase::liquid, ball({32.3, 31.8}, 16)}};
  return problem;
}

TEST(Immiscible, ADropStartsAndStaysAtLaplacesPressureAtAnyLevel) {
  for (const double gas_density : {1e-3, 1.0}) {
    Simulation simulation(resting_drop(gas_density)), raised(resting_drop(gas_density));
    Fields fields = simulation.fields();
    set_state(simulation, fields);
    for (double& pressure : fields.pressure) pressure += 1e-4;
    set_state(raised, fields);
    const double capillary_speed = 2e-3 / 0.1;
    for (const Index steps : {20, 4000}) {
      simulation.advance(steps);
      raised.advance(steps);
      const std::vector<NodeState> both = states_at(simulation, {{32, 32}, {0, 0}});
      EXPECT_NEAR((both[0].pressure - both[1].pressure) * 16 / 2e-3, 1, 1e-3);
      EXPECT_LT(statistics(simulation).max_speed / capillary_speed, steps == 20 ? 1e-4 : 1e-5);
      EXPECT_LT(largest_difference(simulation.fields(), raised.fields()), 1e-6);
    }
    EXPECT_NEAR(statistics(simulation).liquid_volume / (detail::pi * 256), 1, 1e-4);
  }
}

TEST(Immiscible, ADropIsCarriedAtTheSpeedOfItsGas) {
  const Vector velocity{0.03 * std::cos(0.6), 0.03 * std::sin(0.6)};
  Problem problem = resting_drop(1e-3);
  problem.fluid.tau = 0.503;
  problem.fluid.gas_tau = 0.545;
  problem.initial.velocity = problem.initial.regions[0].velocity = velocity;
  Simulation simulation(problem);
  simulation.advance(10000);
  EXPECT_NEAR(detail::norm(measure_drop(simulation).velocity) / 0.03, 1, 0.01);
  EXPECT_LT(statistics(simulation).max_speed / 0.03, 1.02);
}

TEST(Immiscible, ASessileDropTakesItsAngleAndPushesTheFloorByItsWeight) {
  for (const double angle : {50.0, 90.0, 135.0}) {
    Problem problem = as_immiscible({{{90, 44}, {true, false, true}}}, 1e-3);
    problem.fluid.surface_tension = 5e-3;
    problem.sides = {{SidePlace::y_min}};
    problem.sides[0].wall.contact_angle = angle;
    problem.sides[0].name = "floor";
    problem.initial.regions = {{Phase::liquid, ball({45.2, -0.5}, 18)}};
    Simulation simulation(problem);
    simulation.advance(12000);
    const Sphere cap = fit_sphere(simulation, [](const Vector& x) { return x[1] > 3; });
    EXPECT_NEAR(std::acos(-(cap.center[1] + 0.5) / cap.radius) * 180 / detail::pi, angle, 1.5);
    // Without weight, the two contact lines pull as hard as the drop's pressure pushes.
    const double ambient = 90 * states_at(simulation, {{0, 40}})[0].pressure;
    EXPECT_NEAR((solid_loads(simulation)[0].force[1] + ambient) / (2 * 5e-3), 0, 0.03);
  }
}

TEST(Immiscible, APoolStartsAtRestUnderItsWeight) {
  for (const std::vector<Index>& size : {std::vector<Index>{30, 50}, {420, 300}}) {
    Problem problem = as_immiscible({{size, {}}}, 1e-3);
    problem.initial.regions = {{Phase::liquid, box({-50, -50}, {999, 30.3})}};
    problem.solids = {{ball({14, 12}, 6.3)}};
    problem.force.gravity = {0, -1e-5};
    Simulation simulation(problem);
    simulation.advance(30);
    // Without its pressure, the liquid would now fall at 3e-4.
    EXPECT_LT(statistics(simulation).max_speed, 3e-5);
  }
}

TEST(Immiscible, APressureSideIsStableAtRestWithHardlyAnyViscosity) {
  Problem problem = as_immiscible({{{30, 20}, {}}}, 1);
  problem.fluid.tau = 0.501;
  problem.initial = {Phase::liquid, {{Phase::liquid, ball({8, 8}, 5), {0.002, 0.001}}}};
  problem.sides = {at_gauge_pressure(SidePlace::x_min, 0)};
  Simulation simulation(problem);
  simulation.advance(100000);
  EXPECT_LT(statistics(simulation).max_speed, 5e-5);
}

TEST(Immiscible, StopsWhenAFluidIsSqueezed) {
  Problem problem = as_immiscible({{{80, 20}, {}}}, 1e-3);
  problem.initial.regions = {{Phase::liquid, box({-9, -9}, {20, 30})}};
  problem.sides = {inlet(SidePlace::x_min, {0.003, 0})};
  problem.sides[0].phase = Phase::liquid;
  Simulation simulation(problem);
  EXPECT_TRUE(fails_with<RunError>([&] { simulation.advance(5000); },
                                   {"pressure of the gas has risen", "way out"}));
}

TEST(Immiscible, RefusesWhatItCannotRun) {
  const auto changed = [](const std::function<void(Problem&)>& change) {
    Problem problem = resting_drop(0.1);
    change(problem);
    return problem;
  };
  EXPECT_TRUE(is_refused(changed([](Problem& x) { x.heat.emplace(); }), {"has no heat"}));
  EXPECT_TRUE(is_refused(changed([](Problem& x) { x.fluid.surface_tension.reset(); }),
                         {"give fluid.surface_tension"}));
  EXPECT_TRUE(is_refused(changed([](Problem& x) { x.fluid.reduced_temperature = 0.7; }),
                         {"belongs to the pseudopotential"}));
  EXPECT_TRUE(is_refused(changed([](Problem& x) { x.fluid.model.reset(); }),
                         {"belongs to the immiscible"}));
  EXPECT_TRUE(
      is_refused(changed([](Problem& x) { x.fluid.gas_density = 1e-6; }), {"reaches 20000"}));
  EXPECT_TRUE(is_refused(changed([](Problem& x) { x.fluid.gas_tau = 0.5; }), {"gas_tau"}));
  EXPECT_TRUE(
      is_refused(changed([](Problem& x) { x.initial.fill = 0.5; }), {"initial.fill is a density"}));
  EXPECT_TRUE(is_refused(
      changed([](Problem& x) { x.initial.state = [](const Vector&) { return NodeState{7}; }; }),
      {"not between those of the two fluids"}));
}

}  // namespace
}  // namespace meniscus::test
