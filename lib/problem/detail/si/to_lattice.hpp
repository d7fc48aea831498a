#pragma once

#include <meniscus/problem/problem.hpp>
#include <string>

namespace meniscus::detail {

/// Divides a value by its unit. It rounds to 13 digits, so that a node which lies on a surface in
/// SI does so on the lattice too.
double to_lattice(double value, double unit);

/// See `steps_in`. A message calls the time by `name`.
Index steps_of_time(double seconds, const Units& units, const std::string& name);

/// Converts every value, shape and function of a problem in SI, and gives it these units.
Problem to_lattice(Problem problem, const Units& units);

}  // namespace meniscus::detail
