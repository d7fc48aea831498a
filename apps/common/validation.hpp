#pragma once

#include "common/app.hpp"

// The flags and the fluid that the validation apps share.

namespace meniscus::apps {

/// The flags of every validation app. A flag that is not given takes its value from the published
/// case.
struct ValidationFlags {
  explicit ValidationFlags(App& app);

  /// Overwrites the problem's values with those that were given as flags.
  void apply_to(Problem& problem) const;
  /// Returns the scheme that was given, or both the original and the improved one if none was.
  [[nodiscard]] std::vector<Source> sources() const;

  std::optional<Source> source;
  std::optional<double> epsilon, reduced_temperature, tau, gas_tau;
  /// This holds the value of --k1.
  Scheme tension;
  Execution execution;
};

/// Returns a problem with the van der Waals fluid of the paper's annulus and drop, whose density
/// ratio is 113.
Problem paper_problem();

/// Returns the phases over a flat interface. Throws InputError if the problem's fluid has one
/// phase.
Coexistence phases_of(const Problem& problem);

/// Adds --k1, which takes a number or "kelvin".
void add_k1_flag(App& app, Scheme& scheme);

/// Adds --dimensions.
void add_dimension_flag(App& app, int& dimension);

}  // namespace meniscus::apps
