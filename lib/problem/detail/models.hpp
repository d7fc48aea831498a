#pragma once

#include <memory>
#include <meniscus/engine/detail/declaration.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <vector>

// Which models a problem has. Their kernels are listed in solver/detail/instances/instantiate.hpp.

namespace meniscus::detail {

class ModelControl;
struct RunParts;

Declaration declaration_of(const Problem& problem);
/// Counts the components of the fields that a problem needs from the start.
int values_per_node(const Problem& problem, int dimension);

/// Finds the boundaries of a block. All ranks must call it; see `find_boundaries`. It also throws
/// if solids cover all of an open side.
Boundaries boundaries_of(const Ranks& ranks, const CheckedProblem& checked,
                         const Geometry& geometry, int longest_copy);

std::vector<std::unique_ptr<ModelControl>> controls_of(const RunParts& run);

}  // namespace meniscus::detail
