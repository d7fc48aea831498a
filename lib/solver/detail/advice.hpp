#pragma once

#include <meniscus/solver/detail/checked_problem.hpp>
#include <meniscus/solver/execution.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// What may spoil a run that is not refused, each with its mend.
std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision);

/// A sentence on what most likely made a run diverge at this step, and what to change.
std::string likely_mend(const CheckedProblem& checked, Index step);

}  // namespace meniscus::detail
