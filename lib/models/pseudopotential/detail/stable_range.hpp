#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>
#include <optional>
#include <string>

namespace meniscus::detail {

/// The highest density ratio at which stability was measured.
constexpr double highest_measured_ratio = 1e4;

/// Returns whether runs of this fluid were stable with these relaxation times, in a drop that moves
/// or also in an impact.
bool is_in_stable_range(const Properties& properties, double tau, double gas_tau, bool is_impact);

/// Returns a warning if the relaxation times and the density ratio lie outside the range in which
/// runs were stable. It names the nearest values within that range. See docs/method.md.
std::optional<std::string> stable_range_warning(const CheckedProblem& checked);

}  // namespace meniscus::detail
