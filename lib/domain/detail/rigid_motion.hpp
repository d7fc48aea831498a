#pragma once

#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>

namespace meniscus::detail {

/// The velocity of a surface that slides, and that turns in place if it is round. Each periodic
/// image and each copy of the shape turns about its own centre.
struct RigidMotion {
  Vector operator()(const Vector& position) const {
    Vector point = grid.copy_nearest(shape, position);
    if (const auto* copies = shape.distance.target<RepeatedDistance>())
      point = copies->in_first_copy(point);
    return moved(velocity, cross(angular_velocity, difference(point, center)), 1);
  }
  [[nodiscard]] double highest_speed() const {
    return norm(velocity) + radius * norm(angular_velocity);
  }

  Grid grid;
  Shape shape;
  Vector center;
  /// No point of the surface is farther from the centre, or from a cylinder's axis.
  double radius;
  Vector velocity, angular_velocity;
};

}  // namespace meniscus::detail
