#pragma once

#include <meniscus/solver/simulation.hpp>
#include <vector>

namespace meniscus {

/// Finds the drops or the bubbles. All ranks must call it, and all get the regions of the whole
/// grid.
/// @param simulation The simulation to look at.
/// @param phase A node is liquid if more than half of it is, and else gas.
/// @return The numbers of each region's nodes, with x varying fastest and the lowest first. Nodes
/// are joined through their faces, also across a periodic side, but not through a thin wall.
/// @throws InputError if the fluid has one phase.
std::vector<std::vector<Index>> connected_regions(const Simulation& simulation, Phase phase);

}  // namespace meniscus
