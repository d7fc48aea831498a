#pragma once

#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Moves the cuts of the decomposition with these weights and blocks, so that the ranks share the
/// fluid nodes, and not the volume, in proportion to the weights. All ranks must call it. Each
/// counts the fluid only in a block of its own, once for every axis that is cut.
Decomposition sharing_the_fluid(const Ranks& ranks, const CheckedProblem& checked,
                                const std::vector<double>& weights,
                                const std::vector<Index>& blocks);

}  // namespace meniscus::detail
