#include <numeric>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

TEST(State, SetAtAnyStepRunsAsAnInitialStateDoes) {
  for (const Problem& problem : {obstacle_course(), obstacle_course_3d()}) {
    for (const Index step : {0, 7}) {
      Problem other = problem;
      other.initial.regions[0].velocity = {};
      Simulation simulation(other);
      simulation.advance(step);
      set_state(simulation, Simulation(problem).fields());
      simulation.advance(10);
      EXPECT_EQ(simulation.step(), step + 10);
      EXPECT_LT(largest_difference(simulation.fields(), fields_after(problem, 10)), 1e-12);
    }
  }
}

TEST(State, DecidesGravitysDefaultAtTheStart) {
  Problem empty = moving_drop();
  empty.initial.regions.clear();
  Simulation simulation(empty);
  set_state(simulation, Simulation(moving_drop()).fields());
  simulation.advance(10);
  EXPECT_LT(largest_difference(simulation.fields(), fields_after(moving_drop(), 10)), 1e-12);
}

TEST(State, RevivesARunThatDiverged) {
  Simulation simulation(obstacle_course());
  const Fields start = simulation.fields();
  simulation.set_force({{0.5, 0}});
  EXPECT_TRUE(fails_with<RunError>([&] { simulation.advance(500); }, {"diverged"}));
  simulation.set_force(obstacle_course().force);
  set_state(simulation, start);
  simulation.advance(10);
  EXPECT_LT(largest_difference(simulation.fields(), fields_after(obstacle_course(), 10)), 1e-12);
}

TEST(State, RenumberingLeavesTheFlowAsItIs) {
  for (const auto& [taken, number] : {std::pair(7, 0), std::pair(0, 7)}) {
    Simulation simulation(obstacle_course());
    simulation.advance(taken);
    set_step(simulation, number);
    simulation.advance(8);
    EXPECT_EQ(simulation.step(), number + 8);
    EXPECT_EQ(largest_difference(simulation.fields(), fields_after(obstacle_course(), taken + 8)),
              0);
  }
}

using StateInCheckpoints = WithScratchFolder;

TEST_F(StateInCheckpoints, ResumesToTheSameBitsAfterItWasSetOrRenumbered) {
  const std::function<void(Simulation&)> set = [](Simulation& s) { set_state(s, s.fields()); };
  const std::function<void(Simulation&)> renumber = [](Simulation& s) { set_step(s, 0); };
  for (const auto& change : {set, renumber}) {
    Simulation unbroken(obstacle_course());
    unbroken.advance(7);
    change(unbroken);
    write_checkpoint(unbroken, folder / "a.h5");
    Simulation resumed(obstacle_course());
    read_checkpoint(resumed, folder / "a.h5");
    unbroken.advance(8);
    resumed.advance(8);
    EXPECT_EQ(largest_difference(resumed.fields(), unbroken.fields()), 0);
  }
}

TEST(State, BadValuesChangeNothing) {
  Simulation simulation(moving_drop());
  Fields fields = simulation.fields();
  fields.density[fields.index(5, 50)] = 0;
  EXPECT_TRUE(fails_with([&] { set_state(simulation, fields); }, {"density at node (5, 50)"}));
  fields = simulation.fields();
  fields.velocity.back()[1] = NAN;
  EXPECT_TRUE(fails_with([&] { set_state(simulation, fields); }, {"velocity at node (66, 52)"}));
  fields.density.pop_back();
  EXPECT_TRUE(fails_with([&] { set_state(simulation, fields); }, {"67 x 53"}));
  EXPECT_TRUE(fails_with([&] { set_populations(simulation, {1, 2}); }, {"9 for each"}));
  const std::vector<double> zeros(std::size_t{9} * 67 * 53);
  EXPECT_TRUE(fails_with([&] { set_populations(simulation, zeros); }, {"node (0, 0)"}));
  EXPECT_TRUE(fails_with([&] { set_step(simulation, -1); }, {"0 or more"}));
  EXPECT_TRUE(fails_with([&] { states_at(simulation, {{67, 0}}); }, {"(67, 0)", "outside"}));
  EXPECT_TRUE(fails_with([&] { populations_at(simulation, {{0, 0, 1}}); }, {"(0, 0, 1)"}));
  simulation.advance(5);
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(moving_drop(), 5)), 0);
}

TEST(State, PopulationsCarryARunOverExactly) {
  Simulation first(obstacle_course());
  first.advance(7);
  const Fields fields = first.fields();
  std::vector<Coordinates> nodes(fields.density.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = fields.node(i);
  const std::vector<double> f = populations_at(first, {{40, 30}});
  ASSERT_EQ(f.size(), lattice_velocities(first).size());
  EXPECT_NEAR(std::accumulate(f.begin(), f.end(), 0.0), states_at(first, {{40, 30}})[0].density,
              1e-14);

  Simulation second(obstacle_course());
  set_step(second, 7);
  set_populations(second, populations_at(first, nodes));
  second.advance(8);
  EXPECT_EQ(largest_difference(second.fields(), fields_after(obstacle_course(), 15)), 0);
}

}  // namespace
}  // namespace meniscus::test
