#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>
#include <meniscus/domain/detail/ball.hpp>
#include <meniscus/domain/shape.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

using namespace detail;

Vector unit_vector(const Vector& direction, std::string_view name) {
  require_vector(direction, 3, name);
  if (norm(direction) == 0) throw InputError(fmt::format("{} is zero: give a direction", name));
  return scaled(direction, 1 / norm(direction));
}

}  // namespace

Shape ball(const Vector& center, double radius) {
  require_vector(center, 3, "a ball's center");
  require_positive(radius, "a ball's radius");
  return {BallDistance{center, radius}, true};
}

Shape ellipsoid(const Vector& center, const Vector& radii) {
  require_vector(center, 3, "an ellipsoid's center");
  const std::size_t axes = radii[2] == 0 ? 2 : 3;
  for (std::size_t a = 0; a < axes; ++a) require_positive(radii[a], "an ellipsoid's radius");
  // The level over its slope: the true distance near the surface, where it matters.
  const auto distance = [=](const Vector& x) {
    Vector unit{};
    Vector slope{};
    for (std::size_t a = 0; a < axes; ++a) {
      unit[a] = (x[a] - center[a]) / radii[a];
      slope[a] = unit[a] / radii[a];
    }
    if (norm(unit) == 0) return -*std::min_element(radii.begin(), radii.begin() + axes);
    return (norm(unit) - 1) * norm(unit) / norm(slope);
  };
  return {distance, true};
}

Shape box(const Vector& min, const Vector& max) {
  require_vector(min, 3, "a box's min");
  require_vector(max, 3, "a box's max");
  if (min == max || min[0] > max[0] || min[1] > max[1] || min[2] > max[2]) {
    throw InputError(fmt::format("a box's max ({}) must lie beyond its min ({}) on every axis",
                                 fmt::join(max, ", "), fmt::join(min, ", ")));
  }
  const auto distance = [=](const Vector& x) {
    Vector beyond{};
    double depth = std::numeric_limits<double>::lowest();
    for (std::size_t a = 0; a < 3; ++a) {
      if (a == 2 && min[a] == 0 && max[a] == 0) continue;
      const double excess = std::max(min[a] - x[a], x[a] - max[a]);
      beyond[a] = std::max(excess, 0.0);
      depth = std::max(depth, excess);
    }
    return depth > 0 ? norm(beyond) : depth;
  };
  return {distance, true};
}

Shape half_space(const Vector& point, const Vector& normal) {
  require_vector(point, 3, "a half-space's point");
  const Vector outward = unit_vector(normal, "a half-space's normal");
  return {[=](const Vector& x) { return dot(difference(x, point), outward); }};
}

Shape cylinder(const Vector& center, const Vector& axis, double radius) {
  require_vector(center, 3, "a cylinder's center");
  require_positive(radius, "a cylinder's radius");
  const Vector along = unit_vector(axis, "a cylinder's axis");
  const auto distance = [=](const Vector& x) {
    const Vector offset = difference(x, center);
    return norm(moved(offset, along, -dot(offset, along))) - radius;
  };
  return {distance, true};
}

Shape outside_of(Shape shape) {
  shape.inverted = !shape.inverted;
  return shape;
}

}  // namespace meniscus
