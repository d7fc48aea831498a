#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

// Without heat, vapour condenses on the flat parts of an oscillating drop, and evaporates from its
// tips. That raises its frequency. See "An oscillating drop" in docs/validation.md.

namespace meniscus::detail {

inline constexpr double allowed_frequency_error = 0.05;

/// Returns a bound on the relative error. `tuning` is the surface tension over that with Kelvin's
/// k1.
double frequency_error(const Coexistence& phases, double tuning);

/// Warns if a case in SI has a drop, and that bound is above the allowed error.
std::optional<std::string> frequency_warning(const CheckedProblem& checked);

}  // namespace meniscus::detail
