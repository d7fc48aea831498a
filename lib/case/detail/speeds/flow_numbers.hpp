#pragma once

#include <meniscus/case/check.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// The problem must have its survey.
FlowNumbers flow_numbers_of(const CheckedProblem& checked, Index steps);

}  // namespace meniscus::detail
