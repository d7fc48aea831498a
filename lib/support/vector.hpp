#pragma once

#include <array>
#include <cstdint>

namespace meniscus {

/// Counts nodes and steps, and addresses nodes.
using Index = std::int64_t;

/// A position, velocity or force in lattice units. In two dimensions z stays 0.
using Vector = std::array<double, 3>;

/// The integer coordinates of a node, or a count of nodes along each axis.
using Coordinates = std::array<Index, 3>;

}  // namespace meniscus
