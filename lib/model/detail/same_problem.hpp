#pragma once

#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/solver/distribution.hpp>

// Each throws an InputError on every rank unless all agree. Back end and schedule may differ.

namespace meniscus::detail {

void require_same_version(const Ranks& ranks);

/// Shapes and other functions are compared at some hundred nodes.
void require_same_problem(const Ranks& ranks, const CheckedProblem& checked, Precision precision,
                          const Distribution& distribution);

void require_same_force(const Ranks& ranks, const CheckedProblem& checked);

}  // namespace meniscus::detail
