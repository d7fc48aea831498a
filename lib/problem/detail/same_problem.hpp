#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/parallel/detail/ranks.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus::detail {

/// Adds the parameters of a table that all ranks must share.
void add_facts(Facts& facts, const ParameterTable& table, int dimension);

// Each of these throws an InputError on every rank unless all ranks agree.

/// Compares every parameter that ranks must share. Shapes and other functions are compared at a few
/// hundred nodes.
void require_same_problem(const Ranks& ranks, const CheckedProblem& checked,
                          const Execution& execution);

/// Compares only the forces, which can be replaced during a run.
void require_same_force(const Ranks& ranks, const CheckedProblem& checked);

/// Compares only the sides, which can be replaced too.
void require_same_sides(const Ranks& ranks, const CheckedProblem& checked);

}  // namespace meniscus::detail
