#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

const std::vector<std::vector<Index>> boxes{{40, 40}, {40, 40, 3}};

Problem falling(const std::vector<Index>& size) {
  Problem problem = two_phase(size);
  problem.force.gravity = {1e-6, 0};
  return problem;
}

Shape disc(double radius, const Vector& center = {20, 20}) {
  return cylinder(center, {0, 0, 1}, radius);
}

/// Returns the net force along x as a fraction of the fluid's weight. In a periodic box only the
/// force changes the momentum, so it can be measured from that change.
double share_of_weight(Simulation& simulation) {
  const Statistics before = statistics(simulation);
  simulation.advance(10);
  return (statistics(simulation).momentum[0] - before.momentum[0]) / (10 * 1e-6 * before.mass);
}

double share_of_weight(const Problem& problem) {
  Simulation simulation(problem);
  return share_of_weight(simulation);
}

double share_above_gas(const Problem& problem) {
  const Simulation simulation(problem);
  const double gas = simulation.properties().two_phase.value().lattice.gas_density;
  return 1 - gas * static_cast<double>(simulation.fields().density.size()) /
                 statistics(simulation).mass;
}

TEST(Gravity, ActsOnAllOfOnePhaseHoweverThatIsGiven) {
  const std::vector<std::function<void(Initial&)>> starts{
      [](Initial&) {},
      [](Initial& i) { i.fill = Phase::liquid; },
      [](Initial& i) { i.fill = 0.3; },
      [](Initial& i) { i.noise = 0.01; },
      [](Initial& i) {
        i.regions = {{Phase::gas, disc(9), {0, 0.01}}};
      },
      [](Initial& i) {
        i.regions = {{Phase::liquid, disc(500)}};
      },
      [](Initial& i) { i.state = [](const Vector& x) { return NodeState{0.3 + 1e-4 * x[1]}; }; }};
  for (const auto& size : boxes) {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      Problem problem = falling(size);
      starts[i](problem.initial);
      EXPECT_NEAR(share_of_weight(problem), 1, 1e-6) << i;
    }
  }
}

TEST(Gravity, LeavesTheGasAloneWhereThereAreOrWillBeTwoPhases) {
  for (const auto& size : boxes) {
    Problem drop = falling(size);
    drop.initial.regions = {{Phase::liquid, disc(12)}};
    EXPECT_NEAR(share_of_weight(drop), share_above_gas(drop), 1e-6);
    Problem unstable = falling(size);
    unstable.initial.fill = derive_properties(unstable.fluid).critical_density;
    EXPECT_NEAR(share_of_weight(unstable), share_above_gas(unstable), 1e-6);
  }
}

TEST(Gravity, HasTheSameDefaultWhenItIsSetLater) {
  Simulation simulation(two_phase({8, 8}));
  simulation.set_force(falling({8, 8}).force);
  EXPECT_NEAR(share_of_weight(simulation), 1, 1e-6);
}

using ResumedGravity = WithScratchFolder;

TEST_F(ResumedGravity, FollowsTheStartOfTheCheckpointsRun) {
  Problem drop = falling({40, 40});
  drop.initial.regions = {{Phase::liquid, disc(12)}};
  const Problem gas = falling({40, 40});
  for (const auto& [saved, other] : {std::pair(drop, gas), std::pair(gas, drop)}) {
    write_checkpoint(Simulation(saved), folder / "start.h5");
    Simulation resumed(other);
    read_checkpoint(resumed, folder / "start.h5");
    resumed.advance(20);
    EXPECT_EQ(largest_difference(resumed.fields(), fields_after(saved, 20)), 0);
  }
}

TEST_F(ResumedGravity, RefusesADefaultInPlaceOfAGivenReference) {
  Problem problem = falling({8, 8});
  problem.force.reference_density =
      derive_properties(problem.fluid, problem.scheme).two_phase.value().lattice.gas_density;
  write_checkpoint(Simulation(problem), folder / "start.h5");
  Simulation resumed(falling({8, 8}));
  EXPECT_TRUE(fails_with([&] { read_checkpoint(resumed, folder / "start.h5"); },
                         {"force.reference_density"}));
}

TEST(InitialVelocity, MovesTheFillAndLeavesTheDrop) {
  for (const auto& size : boxes) {
    Problem problem = two_phase(size);
    problem.initial.velocity = {0.02, -0.01};
    EXPECT_NEAR(fields_after(problem, 3).velocity.back()[1], -0.01, 1e-14);
    problem.initial.regions = {{Phase::liquid, disc(13)}};
    const Fields fields = fields_after(problem, 0);
    // The tolerance allows for the tail of the interface profile.
    EXPECT_NEAR(fields.velocity[fields.index(0, 0)][0], 0.02, 2e-4);
    EXPECT_NEAR(fields.velocity[fields.index(20, 20)][0], 0, 1e-5);
    EXPECT_GT(fields.density[fields.index(20, 20)], 10 * fields.density[fields.index(0, 0)]);
  }
  Problem flat = two_phase({8, 8});
  flat.initial.velocity = {0, 0, 0.01};
  EXPECT_TRUE(is_refused(flat, {"initial.velocity"}));
}

testing::AssertionResult warns(const Problem& problem, const std::string& part) {
  const std::vector<std::string> warnings = Simulation(problem).warnings();
  if (part.empty() ? warnings.empty()
                   : warnings.size() == 1 && warnings[0].find(part) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << testing::PrintToString(warnings);
}

TEST(Regions, ALostDropOrBubbleIsNamed) {
  const Region drop{Phase::liquid, disc(10)};
  const Region bubble{Phase::gas, disc(10)};
  const Region pool{Phase::liquid, disc(17)};
  const auto gas_beyond = [](double x, double side) {
    return Region{Phase::gas, half_space({x, 0}, {-side, 0})};
  };
  const std::string lost_drop = "liquid region number 1 is covered";
  const std::vector<std::pair<std::vector<Region>, std::string>> layouts{
      {{drop, {Phase::gas, disc(17), {0.02, 0}}}, lost_drop},
      // This bubble leaves a shell of liquid that is too thin to last.
      {{drop, {Phase::gas, disc(9.2)}}, lost_drop},
      {{pool, gas_beyond(7, 1)}, lost_drop},
      {{drop, gas_beyond(20, 1), gas_beyond(20, -1)}, lost_drop},
      {{drop, pool}, lost_drop},
      {{pool, bubble, {Phase::liquid, disc(12)}}, "gas region number 1 is covered"},
      {{pool, drop}, "liquid region number 2 lies wholly in liquid"},
      {{bubble}, "gas region number 1 lies wholly in gas"},
      {{pool, bubble}, ""},
      {{drop, gas_beyond(20, 1)}, ""},
      {{drop, {Phase::liquid, disc(10, {21, 20})}}, ""},
      {{pool, {Phase::liquid, disc(10), {0.01, 0}}}, ""},
      {{{Phase::gas, disc(17), {0.02, 0}}, drop}, ""}};
  for (const auto& size : boxes) {
    for (std::size_t i = 0; i < layouts.size(); ++i) {
      Problem problem = two_phase(size);
      problem.initial.regions = layouts[i].first;
      EXPECT_TRUE(warns(problem, layouts[i].second)) << i;
    }
    Problem buried = two_phase(size);
    buried.initial.regions = {drop};
    buried.solids = {{disc(12)}};
    EXPECT_TRUE(warns(buried, "wholly within solids"));
  }
}

TEST(ThinWalls, AnIgnoredContactAngleIsNamed) {
  const Shape slanted = of_nodes([](const Vector& x) { return x[0] == x[1]; });
  const Shape plate = box({19.5, 4.5, -9}, {20.5, 30.5, 9});
  for (const auto& size : boxes) {
    const auto with = [&](const Shape& shape, double angle) {
      Problem problem = two_phase(size);
      problem.solids = {{disc(4, {8, 33}), {40}}, {shape, {angle}}};
      return problem;
    };
    const std::string nodes = size.size() == 2 ? "26" : "78";
    EXPECT_TRUE(warns(with(plate, 60), "solid number 2 is one node thick at " + nodes + " of"));
    EXPECT_TRUE(warns(with(slanted, 120), "120 degrees is ignored"));
    EXPECT_TRUE(warns(with(plate, 90), ""));
    EXPECT_TRUE(warns(with(box({18.5, 4.5, -9}, {20.5, 30.5, 9}), 60), ""));
  }
  Problem sphere = two_phase({20, 20, 20});
  sphere.solids = {{ball({10, 10, 10}, 6), {60}}};
  EXPECT_TRUE(warns(sphere, ""));
}

}  // namespace
}  // namespace meniscus::test
