#pragma once

#include <meniscus/domain/detail/sampled/smooth_surface.hpp>

namespace meniscus::detail {

NodeFlags solid_nodes_of(const std::vector<Solid>& solids, const Grid& grid);

/// Returns the signed distance from each fluid node to the interface between the fluid nodes that
/// are flagged and the other fluid nodes. A wall is no interface, and an interface does not reach
/// through a wall.
std::vector<float> distance_through_fluid(NodeFlags is_inside, const NodeFlags& is_solid,
                                          const Grid& grid);

}  // namespace meniscus::detail
