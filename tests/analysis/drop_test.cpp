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

}  // namespace
}  // namespace meniscus::test
