#pragma once

#include <functional>
#include <meniscus/support/vector.hpp>

namespace meniscus {

/// A region of space, given by its signed distance: negative inside, positive outside. Nodes on the
/// surface count as inside. Write your own as `Shape{[](const Vector& x) { ... }}`.
struct Shape {
  std::function<double(const Vector&)> distance;
  /// Whether the shape continues across periodic sides, as a ball that lies on a seam should.
  bool repeats = false;
  /// Whether the region is the outside of `distance` and of its periodic copies.
  bool inverted = false;
};

// Each throws InputError for arguments that describe no shape.

/// A disc in two dimensions, a sphere in three.
Shape ball(const Vector& center, double radius);
/// With axes along the grid's. In two dimensions leave the z radius 0.
Shape ellipsoid(const Vector& center, const Vector& radii);
/// If both z entries are 0, as in two dimensions, it is endless along z.
Shape box(const Vector& min, const Vector& max);
/// All that lies behind the plane through `point`; `normal` points out of the shape.
Shape half_space(const Vector& point, const Vector& normal);
/// Endless, around the line through `center` along `axis`.
Shape cylinder(const Vector& center, const Vector& axis, double radius);
Shape outside_of(Shape shape);

}  // namespace meniscus
