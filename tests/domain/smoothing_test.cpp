#include <meniscus/domain/detail/grid.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

using namespace math;

/// Returns the points at which a surface cuts the links along x and y, away from the sides.
std::vector<Vector> points_on(const Shape& shape, const std::vector<Index>& size) {
  std::vector<Vector> points;
  for (Index y = 8; y < size[1] - 8; ++y) {
    for (Index x = 8; x < size[0] - 8; ++x) {
      const Vector node = position_of({x, y, size.size() == 3 ? size[2] / 2 : 0});
      for (const Vector& link : {Vector{1, 0, 0}, Vector{0, 1, 0}}) {
        const double here = shape.distance(node);
        const double there = shape.distance(moved(node, link, 1));
        if (here * there < 0) points.push_back(moved(node, link, here / (here - there)));
      }
    }
  }
  return points;
}

void expect_near_the_true_surface(const Shape& exact, const Domain& domain, double distance,
                                  double degrees) {
  const Shape smooth = smoothed(exact, domain);
  const detail::Grid grid(domain);
  const std::vector<Vector> points = points_on(smooth, domain.size);
  EXPECT_GT(points.size(), 20U);
  for (const Vector& point : points) {
    ASSERT_NEAR(exact.distance(point), 0, distance);
    ASSERT_GT(dot(grid.normal(smooth, point), grid.normal(exact, point)),
              std::cos(degrees * pi / 180));
  }
}

TEST(Smoothing, RecoversPlanesDiscsAndSpheres) {
  const Domain walled{{110, 80}, {false, false, false}};
  for (const double degrees : {0, 2, 5, 10, 25, 33}) {
    const double angle = degrees * pi / 180;
    expect_near_the_true_surface(half_space({50, 27.5}, {-std::sin(angle), std::cos(angle)}),
                                 walled, 0.2, 2.5);
  }
  for (const double radius : {8.3, 20.2})
    expect_near_the_true_surface(ball({50.2, 40.4}, radius), walled, 0.25, 5);
  expect_near_the_true_surface(ball({22.2, 22.4, 21.9}, 12), {{44, 44, 44}}, 0.15, 5);
}

TEST(Smoothing, KeepsTheWidthOfNarrowSlits) {
  for (const double width : {1, 2, 3, 6})
    expect_near_the_true_surface(
        {[=](const Vector& x) { return width / 2 - std::abs(x[1] - 19.5 - width / 2); }},
        {{40, 44}}, 0.03, 1);
}

TEST(Smoothing, KeepsEveryNodeAndThePoreVolumeOfRandomMedia) {
  for (const Index seed : {1, 2, 3, 4}) {
    const Domain domain{{64, 48}, {seed % 2 == 0, true, true}};
    std::vector<Shape> grains;
    for (Index i = 0; i < 15 * seed; ++i) {
      const auto random = [&](Index part) { return random_at({i, part, seed}, 7); };
      grains.push_back(ball({64 * random(0), 48 * random(1)},
                            0.6 + 12 * random(2) / static_cast<double>(seed + 1)));
    }
    const Shape mask = of_nodes([&](const Vector& x) {
      return std::any_of(grains.begin(), grains.end(),
                         [&](const Shape& grain) { return grain.distance(x) <= 0; });
    });
    const Shape smooth = smoothed(mask, domain);
    double pixels = 0;
    double pores = 0;
    for (Index n = 0; n < Index{64} * 48; ++n) {
      const Vector node = position_of({n % 64, n / 64, 0});
      ASSERT_EQ(smooth.distance(node) > 0, mask.distance(node) > 0);
      pixels += mask.distance(node) > 0 ? 1 : 0;
      for (Index k = 0; k < 64; ++k) {
        const Vector within =
            moved({-7.0 / 16, -7.0 / 16, 0}, position_of({k % 8, k / 8, 0}), 1.0 / 8);
        pores += smooth.distance(moved(node, within, 1)) > 0 ? 1.0 / 64 : 0;
      }
    }
    RecordProperty("ratio" + std::to_string(seed), std::to_string(pores / pixels));
    EXPECT_NEAR(pores / pixels, 1, 0.02);  // the last medium has grains of one to five nodes
  }
}

TEST(Smoothing, ContinuesAcrossPeriodicBoundaries) {
  const Domain domain{{40, 30}};
  const Shape in_the_middle = smoothed(ball({20.3, 15.2}, 9), domain);
  const Shape at_the_corner = smoothed(ball({0.3, 0.2}, 9), domain);
  for (const Vector& point : points_on(in_the_middle, {48, 38}))
    EXPECT_NEAR(at_the_corner.distance(difference(point, {20, 15, 0})), 0, 1e-4);
}

}  // namespace
}  // namespace meniscus::test
