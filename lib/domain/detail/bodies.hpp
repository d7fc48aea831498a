#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/side.hpp>
#include <meniscus/support/detail/portability.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The solids and walls that share a name, whose force and torque are measured together.
struct Body {
  std::string name;
  Vector torque_center;
  /// Whether it continues across periodic boundaries, so that each arm is the shortest one.
  bool repeats;
};

/// The three components of the force on a body, and then those of the torque.
using Load = Array<double, 6>;

/// Lists the bodies in the order in which the solids, and then the sides, first name them.
std::vector<Body> bodies_of(const Grid& grid, const std::vector<Solid>& solids,
                            const std::vector<Side>& sides);

}  // namespace meniscus::detail
