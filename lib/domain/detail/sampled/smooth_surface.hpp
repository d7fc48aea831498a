#pragma once

#include <algorithm>
#include <cstdint>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>

// The work behind `smoothed`, on values that are in the order of the nodes' numbers.

namespace meniscus::detail {

using NodeFlags = std::vector<std::uint8_t>;

/// Throws InputError if a shape has no distance function.
void require_distance(const Shape& shape);

/// Returns 1 for the nodes of a shape, and 0 for the others.
NodeFlags nodes_in(const Shape& shape, const Grid& grid);

/// Lowers each squared distance to what the nodes on its line along an axis allow. Doing so for
/// every axis in turn gives the exact Euclidean distances.
void spread_squared_distances(std::vector<float>& squares, const Grid& grid, int axis);

/// Returns each node's squared distance to the nearest node whose flag is `kind`, up to 12 squared.
std::vector<float> squared_distance_to(std::uint8_t kind, const NodeFlags& flags, const Grid& grid);

/// Returns a smooth surface between the nodes that are flagged and the others. The values are close
/// to a signed distance only near it.
std::vector<float> smooth_surface(const NodeFlags& is_inside, const Grid& grid);

/// Whether sampled values continue across the ends of an axis.
inline bool wraps_along(const Grid& grid, int axis) {
  return grid.periodic().at(axis) && grid.shift().at(axis) == 0;
}

/// Returns the difference between the numbers of two nodes that are neighbours along an axis.
inline Index stride_along(const Grid& grid, int axis) {
  return axis == 0 ? 1 : grid.size()[0] * (axis == 1 ? 1 : grid.size()[1]);
}

/// Returns the number of the node that is up to three `steps` along an axis from the one at
/// `place`. Beyond a side that does not wrap, the last layer continues.
inline Index beside(const Grid& grid, Index number, Index place, int axis, Index steps) {
  const Index size = grid.size()[axis];
  Index next = place + steps;
  if (next < 0 || next >= size)
    next =
        wraps_along(grid, axis) ? (next + 3 * size) % size : std::clamp<Index>(next, 0, size - 1);
  return number + (next - place) * stride_along(grid, axis);
}

}  // namespace meniscus::detail
