#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Returns, for each side, whether it drives fluid in or out and yet no other open side is
/// connected to it. Solids are taken into account only on a single rank.
std::vector<bool> find_dead_ends(const Ranks& ranks, const Geometry& geometry);

/// Adds the warnings about the sides. The problem must have its survey.
void add_side_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings);

}  // namespace meniscus::detail
