#include "common/channel.hpp"
#include "poiseuille/discrete_flow.hpp"
#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using apps::Orientation;

TEST(PlaneFlow, OneDensityGivesTheParabola) {
  apps::FlowProfile flow{-25, 25};
  std::vector<double> parabola;
  const Properties properties = derive_properties(two_phase({}).fluid);
  const double viscosity = properties.viscosity;
  for (int i = 0; i < 50; ++i) {
    const double x = i - 24.5;
    flow.position.push_back(x);
    flow.density.push_back(2);
    parabola.push_back(1e-6 / (2 * 2 * viscosity) * (25 * 25 - x * x));
  }
  EXPECT_LT(
      apps::relative_error(plane_flow_velocity(flow, properties.viscosity_at, 1e-6), parabola),
      1e-13);
  // The linear closure at the wall adds an eighth of the curvature everywhere.
  for (double& u : parabola) u += 1e-6 / (2 * viscosity) / 8;
  EXPECT_LT(apps::relative_error(discrete_velocity(flow, 1e-6, Orientation::aligned, properties, 2),
                                 parabola),
            1e-12);
}

TEST(PlaneFlow, TheStripMatchesTheFullDomain) {
  for (const Orientation orientation : {Orientation::aligned, Orientation::oblique}) {
    apps::Channel channel;
    channel.orient(orientation);
    channel.width = 45.3;
    channel.force = 1e-5;
    Problem problem = two_phase({});
    channel.build(problem);
    const Fields strip = fields_after(problem, 1001);
    problem = two_phase({});
    channel.strip = false;
    channel.build(problem);
    const Fields full = fields_after(problem, 1001);

    ASSERT_EQ(strip.size[1], 1);
    ASSERT_EQ(full.size[1], full.size[0]);
    for (std::size_t i = 0; i < full.density.size(); ++i) {
      const auto [x, y, z] = full.node(i);
      const Index layer = (x + channel.normal[1] * y + full.size[0]) % full.size[0];
      ASSERT_LT(largest_difference(state_at(full, i), state_at(strip, layer)), 1e-12);
    }
    EXPECT_GT(strip.velocity[strip.size[0] / 2][1], 1e-4);
  }
}

TEST(AnnularFlow, OneDensityGivesTheExactSolution) {
  apps::FlowProfile profile{10, 40};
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
  const auto viscosity = [](double) { return 0.1; };
  EXPECT_LT(apps::relative_error(annular_flow_velocity(profile, viscosity, 1e-5), exact), 1e-4);
}

}  // namespace
}  // namespace meniscus::test
