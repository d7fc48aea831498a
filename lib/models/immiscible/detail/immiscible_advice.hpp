#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// These are the immiscible model's parts of `warnings_about` and `likely_fix`.
void add_immiscible_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings);
std::string likely_immiscible_fix(const CheckedProblem& checked);

}  // namespace meniscus::detail
