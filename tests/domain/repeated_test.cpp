#include <gtest/gtest.h>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Repeated, IsTheUnionOfItsCopies) {
  const std::vector<std::function<Shape(const Vector&)>> shapes_at{
      [](const Vector& at) { return ball(at, 3); },
      [](const Vector& at) {
        return box(at, math::moved(at, {2, 9, 1}, 1));
      },
      [](const Vector& at) {
        return cylinder(at, {0, 0, 1}, 2);
      },
      [](const Vector& at) {
        return cylinder(at, {1, 2, 3}, 2);
      }};
  for (const auto& shape_at : shapes_at) {
    const Shape copies = repeated(shape_at({1, 2, 3}), {3, 2, 1}, {5, -7, 0});
    for (Index k = 0; k < 200; ++k) {
      Vector point{};
      for (Index a = 0; a < 3; ++a) point[a] = 30 * math::random_at({k, a, 0}, 5) - 12;
      double least = HUGE_VAL;
      for (const double x : {1, 6, 11}) {
        for (const double y : {2, -5}) least = std::min(least, shape_at({x, y, 3}).distance(point));
      }
      EXPECT_NEAR(copies.distance(point), least, 1e-12);
    }
  }
}

TEST(Repeated, RefusesCountsAndStepsThatMakeNoArray) {
  EXPECT_THROW(repeated(ball({}, 1), {0, 1}, {4, 0}), InputError);
  EXPECT_THROW(repeated(ball({}, 1), {2, 2}, {4, 0}), InputError);
  EXPECT_THROW(repeated(ball({}, 1), {2000, 2000}, {4, 4}), InputError);
}

}  // namespace
}  // namespace meniscus::test
