#include <meniscus/analysis/detail/drop.hpp>
#include <meniscus/analysis/detail/shear_flow.hpp>
#include <meniscus/solver/detail/state_edits.hpp>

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
  const detail::Drop drop = detail::measure_drop(Simulation(problem));
  EXPECT_NEAR(drop.center[0], 2, 1e-9);
  EXPECT_NEAR(drop.center[1], 77, 1e-9);
  EXPECT_NEAR(drop.velocity[1], -0.02, 1e-12);
  EXPECT_NEAR(drop.angular_velocity, 1e-3, 1e-12);
  EXPECT_NEAR(drop.spread[0], 12 * 12 / 4.0, 1.5);
}

TEST(Drop, ALaunchChangesItsVelocityAlone) {
  Problem problem = two_phase({80, 80});
  problem.initial.regions = {{Phase::liquid, ball({40, 40}, 24)}};
  Simulation simulation(problem);
  const Fields before = simulation.fields();
  detail::launch_liquid(simulation, {0, -0.02});
  EXPECT_NEAR(detail::measure_drop(simulation).velocity[1], -0.02,
              2e-4);  // the interface lags a little
  const Fields after = simulation.fields();
  EXPECT_LT(largest_difference(state_at(after, 0), state_at(before, 0)), 1e-14);
  EXPECT_NEAR(after.density[after.index(40, 63)], before.density[after.index(40, 63)], 1e-14);
}

TEST(AnnularFlow, OneDensityGivesTheExactSolution) {
  detail::DensityProfile profile{10, 40, {}, {}};
  std::vector<double> exact;
  // u = A r + B / r - F r^4 / (15 rho nu R^2), zero at both walls
  const double c = 1e-5 / (15 * 2 * 0.1 * 40 * 40);
  const double a = c * (std::pow(40, 5) - std::pow(10, 5)) / (40 * 40 - 10 * 10);
  for (int i = 0; i < 300; ++i) {
    const double r = 10.05 + 0.1 * i;
    profile.position.push_back(r);
    profile.density.push_back(2);
    exact.push_back(a * r + (c * 1e5 - a * 100) / r - c * std::pow(r, 4));
  }
  EXPECT_LT(detail::relative_error(annular_flow_velocity(profile, 0.1, 1e-5), exact), 1e-4);
}

}  // namespace
}  // namespace meniscus::test
