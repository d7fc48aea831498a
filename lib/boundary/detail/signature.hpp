#pragma once

#include <meniscus/support/vector.hpp>

namespace meniscus::detail {

/// A fingerprint of the parts of a problem that are given as functions, by which a checkpoint
/// notices that they have changed. Each member is a sum over the nodes with pseudo-random weights.
struct Signature {
  Index solid_nodes = 0;
  double wall_positions = 0;
  double wall_velocities = 0;
  double force_field = 0;
  double openings = 0;
  double thin_walls = 0;
};

}  // namespace meniscus::detail
