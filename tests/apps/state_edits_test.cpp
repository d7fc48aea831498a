#include "droplet/state_edits.hpp"

#include "droplet/outline.hpp"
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

TEST(Drop, ResizingMovesItsSurfaceAndKeepsItsCentre) {
  Problem problem = two_phase({80, 100});
  problem.initial.regions = {{Phase::liquid, ball({39.5, 49.5}, 24)}};
  for (const double radius : {12.0, 23.7, 30.0}) {
    Simulation simulation(problem);
    const Drop before = measure_drop(simulation);
    const double diameter = apps::measure_outline(simulation, before).diameter;
    apps::resize_drop(simulation, before.center, diameter / 2, radius);
    const apps::Outline after = apps::measure_outline(simulation, measure_drop(simulation));
    EXPECT_NEAR(after.diameter, 2 * radius, 0.2);
    EXPECT_NEAR(after.center_x, 39.5, 1e-9);
  }
}

}  // namespace
}  // namespace meniscus::test
