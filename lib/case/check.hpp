#pragma once

#include <meniscus/case/case.hpp>
#include <meniscus/model/properties.hpp>
#include <meniscus/solver/distribution.hpp>

namespace meniscus {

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
};

/// Makes every check that a run would make before its first step, without allocating the lattice.
/// It needs no `Runtime`.
/// @param input The case.
/// @param distribution The ranks, which must all call this. Their shares are equal unless it has
/// weights.
/// @throws InputError if the case cannot be run, or if the ranks disagree.
CaseCheck check_case(const Case& input, Distribution distribution = {});

}  // namespace meniscus
