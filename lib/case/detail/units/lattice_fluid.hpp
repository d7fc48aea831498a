#pragma once

#include <meniscus/case/detail/units/time_step.hpp>

namespace meniscus::detail {

/// Turns a problem's fluid, scheme and heat into those of the stated fluid, and gives it its units.
/// The problem brings the equation of state, the source term and perhaps the interface's width.
/// Throws an InputError with the line of `table`, which is [units], and the nearest value that the
/// lattice can reach.
void match_fluid(Problem& problem, const StatedFluid& stated, const StepDemands& demands,
                 const Section& table);

/// Gives a problem a fluid that stands for water, for a measurement that depends on its solids
/// alone.
void match_any_fluid(Problem& problem, double spacing);

}  // namespace meniscus::detail
