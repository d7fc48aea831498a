#pragma once

#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// A ball's distance. It has a type so that `Grid` can go straight to the nearest periodic copy,
/// which makes a pack of spheres 27 times quicker to lay.
struct BallDistance {
  double operator()(const Vector& point) const { return norm(difference(point, center)) - radius; }

  Vector center;
  double radius;
};

}  // namespace meniscus::detail
