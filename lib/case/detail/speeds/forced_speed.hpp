#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Estimates the highest speed that the forces cause within some steps; see "Speeds" in
/// docs/method.md. The problem must have its survey.
double speed_from_force(const CheckedProblem& checked, Index steps);

}  // namespace meniscus::detail
