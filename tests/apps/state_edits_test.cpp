#include "droplet/state_edits.hpp"

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Drop, ALaunchChangesItsVelocityAlone) {
  Problem problem = two_phase({80, 80});
  problem.initial.regions = {{Phase::liquid, ball({40, 40}, 24)}};
  Simulation simulation(problem);
  const Fields before = simulation.fields();
  apps::launch_liquid(simulation, {0, -0.02});
  EXPECT_NEAR(measure_drop(simulation).velocity[1], -0.02,
              2e-4);  // the interface lags a little
  const Fields after = simulation.fields();
  EXPECT_LT(largest_difference(state_at(after, 0), state_at(before, 0)), 1e-14);
  EXPECT_NEAR(after.density[after.index(40, 63)], before.density[after.index(40, 63)], 1e-14);
}

}  // namespace
}  // namespace meniscus::test
