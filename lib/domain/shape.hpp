#pragma once

#include <functional>
#include <meniscus/support/vector.hpp>

namespace meniscus {

/// A region of space, described by its signed distance function. Use the functions below for common
/// shapes, or write your own as `Shape{[](const Vector& x) { ... }}`. Lengths are in grid spacings.
struct Shape {
  /// Returns the signed distance from a position to the surface: negative inside the shape and
  /// positive outside. A node that lies exactly on the surface counts as inside.
  std::function<double(const Vector&)> distance;
  /// Whether the shape has periodic images. If it does, a ball that crosses a periodic boundary
  /// continues on the opposite side of the domain. If not, it is cut off at the boundary.
  bool repeats = false;
  /// Whether the region is the complement: everything outside both the shape that `distance`
  /// describes and its periodic images.
  bool inverted = false;
};

/// Makes a disc in two dimensions, or a sphere in three. It continues across periodic boundaries.
/// @param center The position of the centre.
/// @param radius The radius.
/// @throws InputError if an argument is not finite, or if `radius` is not above 0.
Shape ball(const Vector& center, double radius);
/// Makes an ellipse or an ellipsoid whose axes are parallel to those of the grid. It continues
/// across periodic boundaries. Its distance function is accurate only near the surface.
/// @param center The position of the centre.
/// @param radii The semi-axes along x, y and z. In two dimensions, leave the z entry 0.
/// @throws InputError if an argument is not finite, if the x or y radius is not above 0, or if the
///   z radius is negative.
Shape ellipsoid(const Vector& center, const Vector& radii);
/// Makes a rectangle or a box whose edges are parallel to the axes. It continues across periodic
/// boundaries. If both z entries are 0, as in two dimensions, the box is infinite along z.
/// @param min The corner with the lowest coordinates.
/// @param max The corner with the highest coordinates.
/// @throws InputError if an argument is not finite, if the corners are the same, or if `min`
///   exceeds `max` along any axis.
Shape box(const Vector& min, const Vector& max);
/// Makes the region on one side of a plane. It has no periodic images.
/// @param point Any point on the plane.
/// @param normal A vector normal to the plane that points out of the shape. It may have any length.
/// @throws InputError if an argument is not finite, or if `normal` is zero.
Shape half_space(const Vector& point, const Vector& normal);
/// Makes an infinitely long circular cylinder. It continues across periodic boundaries.
/// @param center Any point on the axis of the cylinder.
/// @param axis The direction of the axis. It may have any length.
/// @param radius The radius.
/// @throws InputError if an argument is not finite, if `axis` is zero, or if `radius` is not
///   above 0.
Shape cylinder(const Vector& center, const Vector& axis, double radius);
/// Makes a row or an array of copies of a shape, which count as one shape.
/// @param shape The first copy. If it is inverted, the result is the outside of all the copies.
/// @param count The number of copies along x, y and z. In two dimensions, leave the z entry 0.
/// @param step The distance from one copy to the next along each axis. It may be negative.
/// @throws InputError if a count is below 1, if there are more than a million copies, if an axis
///   with several copies has the step 0, or if the step of a mask is not whole pixels.
Shape repeated(Shape shape, Coordinates count, const Vector& step);

/// Makes the complement of a shape. For example, the solid around a pipe is the outside of a
/// cylinder.
/// @param shape The shape to invert.
/// @return The region outside `shape` and all of its periodic images.
Shape outside_of(Shape shape);

}  // namespace meniscus
