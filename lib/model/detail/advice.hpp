#pragma once

#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/model/execution.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The vapour's, or that of the one phase with which the run starts.
double sound_speed(const CheckedProblem& checked);

/// The end of a warning, if the speed is too high for the fluid or the lattice: that speed, its
/// Mach number, `fix`, and the speed to keep within.
std::optional<std::string> excess_of_speed(const CheckedProblem& checked, double speed,
                                           const std::string& fix);

/// The liquid's density, or that of the one phase with which the run starts.
double densest(const CheckedProblem& checked);

/// What may spoil a run that is not refused, each with its fix.
std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision);

/// A sentence on what most likely made a run diverge at this step, and what to change.
std::string likely_fix(const CheckedProblem& checked, Index step);

}  // namespace meniscus::detail
