#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/domain/detail/distances.hpp>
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
  const int axes = radii[2] == 0 ? 2 : 3;
  for (int a = 0; a < axes; ++a) require_positive(radii[a], "an ellipsoid's radius");
  return {EllipsoidDistance{center, radii, axes}, true};
}

Shape box(const Vector& min, const Vector& max) {
  require_vector(min, 3, "a box's min");
  require_vector(max, 3, "a box's max");
  if (min == max || min[0] > max[0] || min[1] > max[1] || min[2] > max[2]) {
    throw InputError(
        fmt::format("a box's max ({}) must differ from its min ({}), and be no smaller on any axis",
                    fmt::join(max, ", "), fmt::join(min, ", ")));
  }
  return {BoxDistance{min, max, min[2] == 0 && max[2] == 0 ? 2 : 3}, true};
}

Shape half_space(const Vector& point, const Vector& normal) {
  require_vector(point, 3, "a half-space's point");
  return {HalfSpaceDistance{point, unit_vector(normal, "a half-space's normal")}};
}

Shape cylinder(const Vector& center, const Vector& axis, double radius) {
  require_vector(center, 3, "a cylinder's center");
  require_positive(radius, "a cylinder's radius");
  return {CylinderDistance{center, unit_vector(axis, "a cylinder's axis"), radius}, true};
}

Shape outside_of(Shape shape) {
  shape.inverted = !shape.inverted;
  return shape;
}

}  // namespace meniscus
