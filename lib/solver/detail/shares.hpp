#pragma once

#include <meniscus/solver/detail/checked_problem.hpp>
#include <meniscus/solver/execution.hpp>
#include <meniscus/support/detail/ranks.hpp>

namespace meniscus::detail {

/// One weight for each rank, with the sum 1: the given ones if there are any; see `Distribution`.
std::vector<double> shares_of(const Ranks& ranks, std::vector<double> given,
                              const CheckedProblem& checked, const Execution& execution);

}  // namespace meniscus::detail
