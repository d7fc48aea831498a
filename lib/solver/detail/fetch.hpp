#pragma once

#include <meniscus/solver/detail/solver.hpp>

// Each rank names nodes within the grid, as many as it likes, and gets them from their owners.

namespace meniscus::detail {

/// Node after node, as `Quantity` describes.
std::vector<double> fetch(const Solver& solver, Quantity quantity,
                          const std::vector<Coordinates>& nodes);

std::vector<NodeState> fetch_states(const Solver& solver, const std::vector<Coordinates>& nodes);

}  // namespace meniscus::detail
