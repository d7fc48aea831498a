#pragma once

#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// A ball's distance. It has a type so that `Grid` can go straight to the nearest periodic copy,
/// in place of trying up to 27.
struct BallDistance {
  double operator()(const Vector& point) const { return norm(difference(point, center)) - radius; }

  Vector center;
  double radius;
};

}  // namespace meniscus::detail
