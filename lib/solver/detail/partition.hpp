#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/solver/distribution.hpp>

namespace meniscus::detail {

/// Checks that all ranks have the same problem, and cuts its grid into one block for each. Without
/// given weights, ranks of different kinds time a short run to find theirs. Throws InputError.
Decomposition partition(const Ranks& ranks, const CheckedProblem& checked,
                        const Execution& execution, const Distribution& distribution);

}  // namespace meniscus::detail
