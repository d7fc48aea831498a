#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/models/properties.hpp>
#include <meniscus/solver/distribution.hpp>

namespace meniscus {

/// The dimensionless numbers of a case, with the properties of its densest phase.
struct FlowNumbers {
  /// The diameter of the largest round drop, bubble or nozzle, or else the domain's shortest side.
  double length = 0;
  /// The highest speed that the case gives, or that its forces may cause. If two phases are left at
  /// rest, it is the capillary speed sqrt(sigma / (rho length)).
  double speed = 0;
  double reynolds = 0;
  /// This is by the vapour's speed of sound, if there is vapour.
  double mach = 0;
  /// These are empty for a flow of one phase.
  std::optional<double> weber, capillary, ohnesorge, bond;
};

/// What is known of a case before it is run.
struct CaseCheck {
  Properties properties;
  Index fluid_nodes = 0;
  /// An estimate for all ranks together, which leaves out the records of the boundaries.
  double memory_bytes = 0;
  /// The warnings that a run would begin with, including those of `Case::warnings`.
  std::vector<std::string> warnings;
  /// Every resolved parameter, as a JSON object.
  std::string parameters;
  /// Changes that would make the result more accurate. A run does not repeat them.
  std::vector<std::string> suggestions{};
  FlowNumbers numbers{};
  /// The field files of a run to its last step, and the bytes that they and their time series take
  /// without compression.
  Index field_files = 0;
  double field_bytes = 0;
};

/// Makes every check that a run would make before its first step, without allocating the lattice.
/// It needs no `Runtime`.
/// @param input The case.
/// @param distribution The ranks, which must all call this. Their shares are equal unless it has
/// weights.
/// @throws InputError if the case cannot be run, or if the ranks disagree.
CaseCheck check_case(const Case& input, Distribution distribution = {});

}  // namespace meniscus
