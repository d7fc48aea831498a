#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Checks every temperature and heat flux of a problem, which must have none if it has no heat.
/// Throws InputError, which is a ThermalValueError if one part is at fault.
void check_thermal_values(const CheckedProblem& checked);

}  // namespace meniscus::detail
