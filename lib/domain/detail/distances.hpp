#pragma once

#include <memory>
#include <meniscus/domain/shape.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <optional>
#include <vector>

// The signed distances of the built-in shapes. Each has a type of its own, by which the library
// recognises it within a `Shape`. Unlike a user's function, it may then be called from several
// threads, and skipped where it is known to be far away.

namespace meniscus::detail {

class Grid;

struct BallDistance {
  double operator()(const Vector& point) const { return norm(difference(point, center)) - radius; }

  Vector center;
  double radius;
};

/// With u = (x - center) / radii, this is (|u| - 1) / |grad |u||. It equals the true distance only
/// near the surface, which is where walls and interfaces need it.
struct EllipsoidDistance {
  double operator()(const Vector& point) const;

  Vector center, radii;
  int axes;  // with 2, the shape is endless along z
};

struct BoxDistance {
  double operator()(const Vector& point) const;
  /// How far a coordinate lies beyond the box's two faces on an axis; negative between them.
  [[nodiscard]] double excess(std::size_t axis, double coordinate) const {
    return std::max(min[axis] - coordinate, coordinate - max[axis]);
  }

  Vector min, max;
  int axes;  // with 2, the shape is endless along z
};

struct HalfSpaceDistance {
  double operator()(const Vector& x) const { return dot(difference(x, point), unit_normal); }

  Vector point, unit_normal;
};

struct CylinderDistance {
  double operator()(const Vector& point) const;

  Vector center, unit_axis;
  double radius;
};

/// A mask is -1/2 within its pixels and +1/2 elsewhere, so that every wall lies halfway between two
/// nodes. The pixels are in the order of an image, whose first row is the largest y.
struct PixelDistance {
  double operator()(const Vector& point) const;

  std::shared_ptr<const std::vector<bool>> inside;
  Coordinates size;
};

/// A distance that is known at the nodes, in the order of their numbers, and is interpolated
/// linearly between them.
struct SampledDistance {
  double operator()(const Vector& point) const;

  std::shared_ptr<const std::vector<float>> values;
  Coordinates size;
  std::array<bool, 3> wraps;
};

/// The copies of a shape at multiples of a step along each axis.
struct RepeatedDistance {
  double operator()(const Vector& point) const { return one.distance(in_first_copy(point)); }
  /// Moves a point along with the copy that is nearest to it, onto the first copy.
  [[nodiscard]] Vector in_first_copy(const Vector& point) const;

  Shape one;
  Coordinates count;
  Vector step;
  /// If the shape is symmetric about a point along every axis, the nearest copy needs no search.
  std::optional<Vector> center;
};

template <class... Distance>
bool is_any_of(const Shape& shape) {
  return ((shape.distance.target<Distance>() != nullptr) || ...);
}

/// Returns the least factor L for which the shape's true distance is at least `distance` / L.
/// It is infinite for a mask and for a user's function, of which nothing is known.
double steepness(const Shape& shape);

bool is_built_in(const Shape& shape);

/// Returns `Grid::distance` where its magnitude is at most `reach`, and elsewhere some value of the
/// same sign beyond `reach`. For a mesh that is much quicker, and only the far tail of an interface
/// is inexact; see `MeshDistance::nearest`.
double distance_within(const Grid& grid, const Shape& shape, const Vector& point, double reach);

/// Returns the centre that a ball, an ellipsoid or a cylinder was given. Other shapes have none.
std::optional<Vector> given_center(const Shape& shape);

/// Returns the radius of a ball, or of the ball that is as large as an ellipsoid. Other shapes, and
/// the outsides of these, give 0.
double equivalent_radius(const Shape& shape);

}  // namespace meniscus::detail
