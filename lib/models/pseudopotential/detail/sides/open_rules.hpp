#pragma once

#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

// Turns the sides of a problem into the numbers that their rules need.

namespace meniscus::detail {

/// Returns the density of the phase that enters through an open side, at the side's pressure if it
/// has one. Throws InputError if that phase cannot have the pressure.
double density_at(const CheckedProblem& checked, const Side& side);

/// The problem must have its survey.
OpenRules open_rules_of(const CheckedProblem& checked);

}  // namespace meniscus::detail
