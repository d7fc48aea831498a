#include "support/heat.hpp"

#include <meniscus/io/detail/field_layout.hpp>
#include <meniscus/solver/detail/solver.hpp>

#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

const std::vector<Execution> executions = [] {
  std::vector<Execution> all;
  for (const Storage storage : {Storage::dense, Storage::sparse}) {
    for (const Schedule schedule : tested_schedules())
      all.push_back({Precision::float64, schedule, storage});
  }
  return all;
}();

double energy_drift(Simulation& simulation, Index steps) {
  const double before = unexplained_energy(simulation);
  simulation.advance(steps);
  return std::abs(unexplained_energy(simulation) / before - 1);
}

TEST(Heat, AClosedBoxKeepsItsEnergyWhileADropHitsCurvedWalls) {
  for (const int dimension : {2, 3}) {
    const double z = dimension == 3 ? 13.3 : 0;
    Problem problem = with_latent_heat(dimension == 3 ? std::vector<Index>{36, 30, 28}
                                                      : std::vector<Index>{80, 64});
    const double scale = dimension == 3 ? 0.45 : 1;
    problem.domain.periodic = {false, false, false};
    problem.solids = {{outside_of(ball({39.3 * scale, 31.6 * scale, z}, 37.2 * scale)), {70}},
                      {ball({50.2 * scale, 27.7 * scale, z}, 8.4 * scale), {120}}};
    problem.initial.regions = {
        {Phase::liquid, ball({26 * scale, 33 * scale, z}, 17 * scale), {0.04, -0.01}, 0.85}};
    Simulation simulation(problem);
    const Fields start = simulation.fields();
    EXPECT_LT(energy_drift(simulation, dimension == 3 ? 1500 : 20000), 1e-11);
    EXPECT_TRUE(heat_flows(simulation).empty());
    EXPECT_GT(largest_difference(simulation.fields(), start), 3);
  }
}

TEST(Heat, TheFlowsThroughAllBoundariesExplainTheEnergy) {
  for (const int dimension : {2, 3}) {
    for (const Problem& problem : heated_courses(dimension)) {
      Simulation simulation(problem);
      const double start = statistics(simulation).energy;
      EXPECT_LT(energy_drift(simulation, 300), 1e-13);
      const double before = statistics(simulation).energy;
      EXPECT_GT(std::abs(before / start - 1), 1e-4);
      simulation.advance(1);
      double flow = 0;
      for (const HeatFlow& of_one : heat_flows(simulation)) flow += of_one.heat_flow;
      EXPECT_NEAR(statistics(simulation).energy - before, flow, 1e-13 * std::abs(before));
    }
  }
}

TEST(Heat, EveryScheduleAndStorageGivesTheSameAnswer) {
  std::vector<Problem> problems = heated_courses(2);
  problems.push_back(heated(moving_drop()));
  problems.back().domain.shift[1] = 5;
  problems.push_back(heated(in_our_own_forms(obstacle_course())[2]));
  for (const Problem& problem : heated_courses(3)) problems.push_back(problem);
  for (const Problem& problem : problems) {
    const Index steps = problem.domain.size.size() == 2 ? 261 : 21;
    const Fields expected = fields_after(problem, steps, executions[0]);
    for (std::size_t i = 1; i < executions.size(); ++i)
      EXPECT_LT(largest_difference(fields_after(problem, steps, executions[i]), expected), 1e-11)
          << i;
  }
}

TEST(Heat, SinglePrecisionFollowsDouble) {
  const Problem problem = heated(obstacle_course());
  for (Execution execution : executions) {
    execution.precision = Precision::float32;
    Simulation simulation(problem, execution);
    EXPECT_LT(energy_drift(simulation, 1000), 1e-5);
    EXPECT_LT(largest_difference(simulation.fields(), fields_after(problem, 1000)), 2e-3);
  }
}

TEST(Heat, AFrozenRunAtOneTemperatureIsTheIsothermalOne) {
  for (const Eos eos : {Eos::van_der_waals, Eos::carnahan_starling, Eos::peng_robinson,
                        Eos::redlich_kwong, Eos::redlich_kwong_soave}) {
    Problem problem = moving_drop();
    problem.fluid = {eos, 0.85, {}, 0.8};
    problem.scheme = {};
    const Fields isothermal = fields_after(problem, 300);
    problem.heat = Heat{6, 0.05, 0.1, 300};
    Simulation simulation(problem);
    simulation.advance(300);
    Fields frozen = simulation.fields();
    EXPECT_EQ(frozen.temperature, std::vector<double>(frozen.density.size(), 0.85));
    frozen.temperature.clear();
    EXPECT_LT(largest_difference(frozen, isothermal), 1e-11);
    EXPECT_LT(energy_drift(simulation, 100), 1e-13);
    EXPECT_GT(statistics(simulation).temperature_max, 0.8501);
  }
}

TEST(Heat, BodiesStartAtTheirOwnTemperaturesAndOnePressure) {
  Problem problem = with_latent_heat({400, 4});
  problem.initial.reduced_temperature = 1.1;
  problem.initial.regions = {{Phase::liquid, box({40, -99}, {280, 99}), {}, 0.8},
                             {Phase::liquid, box({160, -99}, {280, 99}), {}, 0.89}};
  const Simulation simulation(problem);
  const HeatProperties fluid = heat_properties(problem);
  const double saturated = simulation.properties().two_phase->lattice.pressure;
  for (const auto& [x, temperature] : {std::pair{100, 0.8}, {220, 0.89}, {360, 1.1}}) {
    const NodeState node = states_at(simulation, {{x, 0, 0}})[0];
    EXPECT_NEAR(node.temperature, temperature, 1e-6);
    EXPECT_NEAR(fluid.pressure(node.density, node.temperature), saturated, 1e-4 * saturated);
  }
  problem.initial.temperature = [](const Vector& x) { return 0.8 + 0.002 * x[0]; };
  EXPECT_TRUE(is_refused(problem, {"liquid cannot exist", "keep it below 0.9"}));
}

TEST(Heat, TheStateCanBeReplaced) {
  Simulation simulation(heated(obstacle_course()));
  simulation.advance(10);
  Fields fields = simulation.fields();
  for (double& temperature : fields.temperature) temperature *= 1.01;
  set_state(simulation, fields);
  EXPECT_LT(largest_difference(simulation.fields(), fields), 1e-13);

  std::vector<double> populations = all_populations(simulation);
  for (double& population : populations) population *= 0.99;
  set_populations(simulation, populations);
  EXPECT_NEAR(simulation.fields().temperature[0], fields.temperature[0], 1e-13);

  fields.temperature[0] = -1;
  EXPECT_TRUE(fails_with([&] { set_state(simulation, fields); }, {"temperature at node (0, 0)"}));
  Simulation isothermal(obstacle_course());
  EXPECT_TRUE(fails_with([&] { set_state(isothermal, simulation.fields()); }, {"has no heat"}));
}

TEST(Heat, ATemperatureThatFallsToZeroEndsTheRun) {
  Problem problem = one_phase({8, 8});
  problem.domain.periodic[1] = false;
  problem.domain.wall = heated_by(-3);
  problem.heat = Heat{};
  for (const Execution& execution : executions) {
    Simulation simulation(problem, execution);
    const Fields start = simulation.fields();
    EXPECT_TRUE(fails_with<RunError>([&] { simulation.advance(50); }, {"the temperature became"}));
    set_state(simulation, start);
    EXPECT_LT(largest_difference(simulation.fields(), start), 1e-14);
  }
}

TEST(Heat, VapourThatThinsBeyondTheStableLimitIsReported) {
  Problem problem = one_phase({4, 30});
  problem.fluid.scale = 0.1;
  problem.domain.periodic[1] = false;
  problem.domain.wall = heated_by(0.02);
  problem.sides = {{SidePlace::y_max, SideType::outflow}};
  problem.heat = Heat{6, 0.3, 0.3};
  Simulation simulation(problem);
  EXPECT_TRUE(fails_with<RunError>([&] { simulation.advance(50000); }, {"stable limit of 3/8"}));
}

TEST(Heat, ASteadyStateWaitsForTheTemperature) {
  // The gas warms so evenly that its density hardly changes.
  Problem problem = one_phase({4, 2});
  problem.domain.periodic[1] = false;
  problem.domain.wall = held_at(1.6);
  problem.heat = Heat{6, 0.05, 0.02, 100};
  Simulation simulation(problem);
  EXPECT_TRUE(run_to_steady_state(simulation, {1e-8, 100000, 10, true, 5, 0}).converged);
  EXPECT_NEAR(statistics(simulation).temperature_min, 1.6, 1e-9);
}

TEST(Heat, ChangingASideKeepsTheBalance) {
  Simulation simulation(heated_courses(2)[0]);
  const double start = unexplained_energy(simulation);
  for (const std::size_t index : {0, 3}) {
    simulation.advance(30);
    Side side = simulation.problem().sides[index];
    side.wall.heat_flux.reset();
    side.wall.reduced_temperature = 0.73;
    side.name = "changed" + std::to_string(index);
    const Fields before = simulation.fields();
    simulation.set_side(index, side);
    EXPECT_EQ(simulation.fields().temperature, before.temperature);
  }
  simulation.advance(30);
  EXPECT_NEAR(unexplained_energy(simulation) / start, 1, 1e-13);
  for (const HeatFlow& flow : heat_flows(simulation)) {
    EXPECT_TRUE(flow.name != "belt" || (flow.heat_flow == 0 && flow.heat_in < 0));
    EXPECT_TRUE(flow.name != "changed3" || flow.heat_flow > 0);
  }
}

TEST(Heat, OnlyARunWithHeatHasItsMemory) {
  Problem problem = one_phase({700, 500});
  const auto values_per_site = [&] {
    const Simulation simulation(problem);
    const detail::Solver& solver = detail::Solver::of(simulation);
    EXPECT_NEAR(static_cast<double>(solver.engine().bytes()) / state_bytes(solver.memory_plan()),
                1.01, 0.01);
    return solver.engine().bytes() / 8 / solver.block().layout().sites;
  };
  EXPECT_EQ(values_per_site(), 10);
  problem.heat = Heat{};
  EXPECT_EQ(values_per_site(), 13);
}

using HeatInFiles = WithScratchFolder;

TEST_F(HeatInFiles, AResumedRunHasTheSameBits) {
  for (Problem problem : heated_courses(2)) {
    problem.heat->frozen_steps = 20;
    for (const Execution& execution : executions) {
      Simulation unbroken(problem, execution);
      // These lie before the thaw, at it, and at and after a new pressure of the vapour.
      for (const Index step : {0, 7, 20, 256, 301}) {
        unbroken.advance(step - unbroken.step());
        write_checkpoint(unbroken, folder / "a.h5");
        Simulation resumed(problem, execution);
        resumed.advance(3);
        read_checkpoint(resumed, folder / "a.h5");
        EXPECT_EQ(heat_flows(resumed).back().heat_flow, heat_flows(unbroken).back().heat_flow);
        unbroken.advance(5);
        resumed.advance(5);
        EXPECT_EQ(largest_difference(resumed.fields(), unbroken.fields()), 0) << step;
        EXPECT_NEAR(unexplained_energy(resumed) / unexplained_energy(unbroken), 1, 1e-14);
      }
    }
  }
  EXPECT_EQ(detail::Hdf5File::open(folder / "a.h5").number("/", "format_version"), 4);
}

TEST_F(HeatInFiles, HeatCanBeAddedOnResumingButNotDropped) {
  Simulation isothermal(obstacle_course());
  isothermal.advance(9);
  write_checkpoint(isothermal, folder / "a.h5");
  Simulation simulation(heated(obstacle_course()));
  read_checkpoint(simulation, folder / "a.h5");
  EXPECT_NEAR(statistics(simulation).temperature_min, 0.7, 1e-14);
  EXPECT_NEAR(statistics(simulation).temperature_max, 0.7, 1e-14);
  EXPECT_NEAR(statistics(simulation).kinetic_energy, statistics(isothermal).kinetic_energy, 1e-6);
  EXPECT_NE(simulation.warnings().back().find("has no heat"), std::string::npos);
  write_checkpoint(simulation, folder / "b.h5");
  EXPECT_TRUE(fails_with([&] { read_checkpoint(isothermal, folder / "b.h5"); }, {"with heat"}));
}

TEST_F(HeatInFiles, FieldFilesHaveTheTemperatureAndItsPressure) {
  const Problem problem = heated(moving_drop());
  const Simulation simulation(problem);
  write_fields(simulation, folder / "a.hdf");
  const detail::Hdf5File file = detail::Hdf5File::open(folder / "a.hdf");
  const auto first_row = [&](const char* name) {
    return file.read(detail::field_dataset(name), {{0, 0}, {1, 67}});
  };
  const Fields fields = simulation.fields();
  EXPECT_EQ(first_row("temperature")[9], fields.temperature[9]);
  EXPECT_DOUBLE_EQ(first_row("pressure")[9],
                   heat_properties(problem).pressure(fields.density[9], fields.temperature[9]));
}

}  // namespace
}  // namespace meniscus::test
