#include <meniscus/analysis/drop.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Drop, IsMeasuredAsOneBodyAcrossPeriodicSides) {
  Problem problem = two_phase({60, 80});
  problem.initial.state = [](const Vector& x) {
    const double dx = std::remainder(x[0] - 2, 60);
    const double dy = std::remainder(x[1] - 77, 80);
    if (std::hypot(dx, dy) > 12) return NodeState{0.45};
    return NodeState{7.5, {0.01 - 1e-3 * dy, -0.02 + 1e-3 * dx}};
  };
  const Drop drop = measure_drop(Simulation(problem));
  EXPECT_NEAR(drop.center[0], 2, 1e-9);
  EXPECT_NEAR(drop.center[1], 77, 1e-9);
  EXPECT_NEAR(drop.velocity[1], -0.02, 1e-12);
  EXPECT_NEAR(drop.angular_velocity, 1e-3, 1e-12);
  EXPECT_NEAR(drop.spread[0], 12 * 12 / 4.0, 1.5);
}

TEST(Drop, IsMeasuredAsOneBodyAcrossShiftedSides) {
  const std::vector<std::pair<Coordinates, Vector>> cases{
      {{0, 7, 0}, {20, 30, 16}}, {{0, 19, 0}, {3, 1, 16}}, {{0, -13, 17}, {38, 34, 2}}};
  for (const auto& [shift, center] : cases) {
    Problem problem = two_phase({40, 36, 32});
    problem.initial.regions = {{Phase::liquid, ball({20, 18, 16}, 8.3)}};
    const Drop uncut = measure_drop(Simulation(problem));
    problem.domain.shift = shift;
    problem.initial.regions = {{Phase::liquid, ball(center, 8.3)}};
    const Drop drop = measure_drop(Simulation(problem));
    for (int a = 0; a < 3; ++a) {
      EXPECT_NEAR(drop.center[a], center[a], 1e-9);
      EXPECT_NEAR(drop.spread[a], uncut.spread[a], 1e-9);
    }
  }
}

}  // namespace
}  // namespace meniscus::test
