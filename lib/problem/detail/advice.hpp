#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus::detail {

/// These are the gas and the liquid, unless the run starts with one phase. A fluid that has only
/// one counts as a gas.
Phase lightest_phase(const CheckedProblem& checked);
Phase densest_phase(const CheckedProblem& checked);

/// Returns a phase's speed of sound, sqrt(dp/drho): the lowest of the start if that has only this
/// phase, and otherwise that at saturation.
double sound_speed(const CheckedProblem& checked, Phase phase);

/// Returns the highest speed that gives no warning, in a fluid with this speed of sound.
double safe_speed(double sound);

/// Returns the second half of a warning if `speed` is too high for a phase or for the lattice,
/// and nothing otherwise. The text gives the speed, its Mach number, the advice in `fix`, and the
/// highest safe speed.
std::optional<std::string> excess_of_speed(const CheckedProblem& checked, Phase phase, double speed,
                                           const std::string& fix = "");

/// Returns the liquid density, or the highest initial density if the run starts with one phase.
double densest(const CheckedProblem& checked);

/// Returns warnings about settings that are valid but may spoil the run. Each says how to fix it.
std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision);

/// Returns a sentence that suggests what to change after the run has diverged at this step.
std::string likely_fix(const CheckedProblem& checked, Index step);

}  // namespace meniscus::detail
