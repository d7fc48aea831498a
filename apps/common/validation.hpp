#pragma once

#include "common/app.hpp"

// The flags and the fluid that the validation apps share.

namespace meniscus::apps {

/// The flags of every validation app. What is not given takes the published case's value.
struct ValidationFlags {
  explicit ValidationFlags(App& app);

  /// Puts the given values in place of the problem's.
  void apply_to(Problem& problem) const;
  /// The given scheme, or both.
  [[nodiscard]] std::vector<Source> sources() const;

  std::optional<Source> source;
  std::optional<double> epsilon, reduced_temperature, tau;
  Execution execution;
};

/// The van der Waals fluid of the paper's annulus and drop, whose density ratio is 113.
Problem paper_problem();

/// Returns the phases over a flat interface. Throws InputError if the problem's fluid has one phase.
Coexistence phases_of(const Problem& problem);

/// Adds --dimensions.
void add_dimension_flag(App& app, int& dimension);

}  // namespace meniscus::apps
