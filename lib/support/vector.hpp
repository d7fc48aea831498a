#pragma once

#include <array>
#include <cstdint>

namespace meniscus {

/// The integer type for indices and for counts of nodes and time steps.
using Index = std::int64_t;

/// A position, velocity or force (x, y, z) in lattice units. In two dimensions z must be 0.
using Vector = std::array<double, 3>;

/// The integer coordinates of a node, or a count of nodes along each axis.
using Coordinates = std::array<Index, 3>;

}  // namespace meniscus
