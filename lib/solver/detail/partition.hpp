#pragma once

#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/parallel/detail/ranks.hpp>

namespace meniscus::detail {

/// One weight for each rank, with the sum 1: the given ones if there are any; see `Distribution`.
std::vector<double> shares_of(const Ranks& ranks, std::vector<double> given,
                              const CheckedProblem& checked, const Execution& execution);

}  // namespace meniscus::detail
