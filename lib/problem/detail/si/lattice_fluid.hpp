#pragma once

#include <meniscus/problem/detail/si/time_step.hpp>

namespace meniscus::detail {

/// Turns a problem's fluid, scheme and heat into those of the stated fluid, and returns the units.
/// The problem brings the equation of state, the source term and perhaps the interface's width.
/// Throws a ParameterError with the nearest value that the lattice can reach.
Units match_fluid(Problem& problem, const StatedUnits& stated, const StepDemands& demands);

/// Gives a problem a fluid that stands for water, for a measurement that depends on its solids
/// alone.
Units match_any_fluid(Problem& problem, double spacing);
/// Throws InputError if a problem has that stand-in, which it knows by its units.
void require_stated_fluid(const Problem& problem);

}  // namespace meniscus::detail
