#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <optional>
#include <string>
#include <vector>

// The advice that only a problem with heat needs. The problem must have heat, and its survey. See
// "Limits" in docs/heat.md.

namespace meniscus::detail {

/// Returns whether the run starts with interfaces, or a wall may boil or condense its one phase.
bool may_have_interfaces(const CheckedProblem& checked);

void add_heat_warnings(const CheckedProblem& checked, Precision precision,
                       std::vector<std::string>& warnings);

/// Adds the changes that may cure a divergence.
void add_heat_fixes(const CheckedProblem& checked, std::vector<std::string>& fixes);

/// Warns if a state has interfaces, and the scheme is not fitted for the saturation temperature of
/// its vapour. The pressure includes the fluid's scale.
std::optional<std::string> drift_warning(const CheckedProblem& checked, const StateRange& now,
                                         double vapour_pressure);

/// Warns if a state is much colder than its saturation temperature and than all that was given.
std::optional<std::string> undershoot_warning(const CheckedProblem& checked, double coldest,
                                              double vapour_pressure);

}  // namespace meniscus::detail
