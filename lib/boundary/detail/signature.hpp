#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>

namespace meniscus::detail {

/// Stands for the parts of a problem that functions give, so that a checkpoint can tell when they
/// have changed. Each is a sum over the nodes with weights that look random.
struct Signature {
  /// Sums over all ranks.
  void set_boundaries(const Ranks& ranks, const Geometry& geometry, const Boundaries& boundaries);

  Index solid_nodes = 0;
  double wall_positions = 0;
  double wall_velocities = 0;
  double force_field = 0;
};

}  // namespace meniscus::detail
