#pragma once

#include <cmath>
#include <meniscus/solver/detail/checked_problem.hpp>
#include <meniscus/solver/execution.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// Above this the errors of compressibility, which go as its square, pass a few percent.
constexpr double safe_speed = 0.1;

/// Against the lattice's speed of sound.
inline double mach_number(double speed) { return speed * std::sqrt(3.0); }

/// The liquid's density, or that of the one phase, which is a guess if a function gives it.
double densest(const CheckedProblem& checked);

/// What may spoil a run that is not refused, each with its mend.
std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision);

/// A sentence on what most likely made a run diverge at this step, and what to change.
std::string likely_mend(const CheckedProblem& checked, Index step);

}  // namespace meniscus::detail
