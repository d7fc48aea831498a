#pragma once

#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/si.hpp>

namespace meniscus::detail {

/// Returns the keys of [units].
ParameterTable parameters_of(StatedUnits& stated);
/// Returns those that only a problem with heat needs.
std::vector<Parameter> heat_parameters_of(StatedUnits& stated);

// These throw a ParameterError.

/// Refuses a key of [units] whose value is not above 0.
void check_stated_value(const Parameter& parameter);
/// Does that for all that are given, and names all that are missing.
void check_stated_units(StatedUnits stated, const Problem& problem, bool needs_fluid);
/// Refuses a parameter that follows from [units].
[[noreturn]] void refuse_as_chosen(const std::string& table, const Parameter& parameter);

}  // namespace meniscus::detail
