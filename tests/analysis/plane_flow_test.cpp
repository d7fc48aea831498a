#include "common/channel.hpp"
#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using detail::Orientation;

TEST(PlaneFlow, OneDensityGivesTheParabola) {
  detail::DensityProfile flow{-25, 25, {}, {}};
  std::vector<double> parabola;
  const detail::Model model(two_phase({}).fluid, {});
  const double viscosity = model.properties().viscosity;
  for (int i = 0; i < 50; ++i) {
    const double x = i - 24.5;
    flow.position.push_back(x);
    flow.density.push_back(2);
    parabola.push_back(1e-6 / (2 * 2 * viscosity) * (25 * 25 - x * x));
  }
  EXPECT_LT(detail::relative_error(plane_flow_velocity(flow, viscosity, 1e-6), parabola), 1e-13);
  // The linear closure at the wall adds an eighth of the curvature everywhere.
  for (double& u : parabola) u += 1e-6 / (2 * viscosity) / 8;
  EXPECT_LT(detail::relative_error(discrete_velocity(flow, 1e-6, Orientation::aligned, model, 2),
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

}  // namespace
}  // namespace meniscus::test
