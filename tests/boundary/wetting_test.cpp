#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Wetting, AUniformPhaseFeelsNoWallWhateverItsAngle) {
  for (const double angle : {30, 90, 150}) {
    for (const double density : {0.448, 0.55, 7.5}) {
      Problem problem = two_phase({40, 30});
      problem.domain.periodic = {false, false};
      problem.domain.wall.contact_angle = angle;
      problem.solids = {{ball({19.3, 14.1}, 7.7), {angle}}};
      problem.initial.fill = density;
      Simulation simulation(problem);
      simulation.advance(3000);
      const Statistics after = statistics(simulation);
      EXPECT_LT(after.density_max - after.density_min, 1e-9) << angle << ' ' << density;
    }
  }
}

TEST(Wetting, ANeutralWallLeavesAPerpendicularInterfaceFlat) {
  Problem problem = two_phase({80, 9});
  problem.initial.regions = {{Phase::liquid, box({20, -99}, {60, 99})}};
  const Fields without_walls = fields_after(problem, 500);
  problem.domain.periodic = {true, false};
  const Fields with_walls = fields_after(problem, 500);
  for (std::size_t i = 0; i < with_walls.density.size(); ++i) {
    EXPECT_NEAR(with_walls.density[i], without_walls.density[i], 0.02 * without_walls.density[i]);
  }
}

}  // namespace
}  // namespace meniscus::test
