#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>
#include <optional>
#include <string>

// Whether a case obeys Kelvin's law as its user may expect. See "Kelvin's law" in docs/method.md.

namespace meniscus::detail {

/// Returns whether the case has interfaces, and asks for the invariant scheme or for Kelvin's k1.
bool expects_kelvins_law(const CheckedProblem& checked);

/// Returns whether a given surface tension or k1 takes the place of Kelvin's k1.
bool tunes_the_tension(const Problem& problem);

/// Says how far the vapour's pressure is from the law, if that is far. The case must have
/// interfaces.
std::optional<std::string> departure_from_kelvins_law(const CheckedProblem& checked);

}  // namespace meniscus::detail
