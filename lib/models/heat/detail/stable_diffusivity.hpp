#pragma once

#include <meniscus/problem/detail/checked_problem.hpp>
#include <optional>
#include <string>

// Conduction is explicit, and is stable only while conductivity / (density c_v) is small enough at
// every node. See "Limits" in docs/heat.md.

namespace meniscus::detail {

/// The states of a problem with heat in which its fluid is thinnest.
struct ThinnestState {
  double lowest_pressure = 0;
  double hottest = 0;
  /// The least density of the start, if a function gives that.
  double lightest = HUGE_VAL;
};

/// Returns the extremes among the values that a problem names. If a function gives the initial
/// state, pass the range of that state.
ThinnestState thinnest_state_of(const CheckedProblem& checked, const StateRange& start = {});

/// Returns the largest stable diffusivities, rounded down. One that is stable is left as it is.
Heat stable_heat(const CheckedProblem& checked, Heat heat, const ThinnestState& state);

/// Returns the key that sets a phase's conduction, which in SI is its conductivity.
std::string conduction_key(const CheckedProblem& checked, Phase phase);
/// Returns the value of that key which gives this diffusivity. `format` is that of `Wording`.
std::string conduction_text(const CheckedProblem& checked, Phase phase, double diffusivity,
                            const std::string& format);

/// If a diffusivity is unstable, says where, and gives the largest that is allowed.
std::optional<std::string> excess_of_diffusivity(const CheckedProblem& checked,
                                                 const ThinnestState& state);

}  // namespace meniscus::detail
