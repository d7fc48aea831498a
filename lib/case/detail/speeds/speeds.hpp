#pragma once

#include <meniscus/case/check.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

// For both of these, the problem must have its survey.

namespace meniscus::detail {

/// Estimates the highest speed that the forces cause within some steps; see "Speeds" in
/// docs/method.md.
double speed_from_force(const CheckedProblem& checked, Index steps);

FlowNumbers flow_numbers_of(const CheckedProblem& checked, Index steps);

}  // namespace meniscus::detail
