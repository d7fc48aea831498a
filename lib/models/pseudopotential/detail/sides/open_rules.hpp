#pragma once

#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

// Turns the sides of a problem into the numbers that their rules need.

namespace meniscus::detail {

/// With this response time a side holds its pressure at every moment, for all practical purposes.
constexpr double fastest_response = 4;

/// Returns the phase that enters through an open side. A fluid of one phase counts as a gas.
Phase entering_phase(const CheckedProblem& checked, const Side& side);

/// Returns whether an open side brings in the phase that does not fill the domain.
bool brings_other_phase(const CheckedProblem& checked, const Side& side);

/// Returns the density of the phase that enters through an open side, at the side's pressure if it
/// has one. Throws InputError if that phase cannot have the pressure.
double density_at(const CheckedProblem& checked, const Side& side);

/// The problem must have its survey.
OpenRules open_rules_of(const CheckedProblem& checked);

}  // namespace meniscus::detail
