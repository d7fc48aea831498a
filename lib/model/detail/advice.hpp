#pragma once

#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/model/execution.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus::detail {

/// Returns the speed of sound, sqrt(dp/drho), that limits the flow. It is that of the saturated
/// vapour, or, if the run starts with a single phase, the lowest one of that phase.
double sound_speed(const CheckedProblem& checked);

/// Returns the highest speed that gives no warning, in a fluid with this speed of sound.
double safe_speed(double sound);

/// Returns the second half of a warning if `speed` is too high for the fluid or for the lattice,
/// and nothing otherwise. The text gives the speed, its Mach number, the advice in `fix`, and the
/// highest safe speed.
std::optional<std::string> excess_of_speed(const CheckedProblem& checked, double speed,
                                           const std::string& fix);

/// Returns the liquid density, or the highest initial density if the run starts with one phase.
double densest(const CheckedProblem& checked);

/// Returns warnings about settings that are valid but may spoil the run. Each says how to fix it.
std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision);

/// Returns a sentence that suggests what to change after the run has diverged at this step.
std::string likely_fix(const CheckedProblem& checked, Index step);

}  // namespace meniscus::detail
