#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// Warns of suspicious shapes. If a shape covers no node, the usual cause is that its lengths are
/// in metres or that its centre lies outside the grid.
void add_shape_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings);

}  // namespace meniscus::detail
