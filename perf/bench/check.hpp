#pragma once

#include <meniscus/engine/execution.hpp>
#include <meniscus/solver/distribution.hpp>
#include <string>
#include <vector>

namespace meniscus::perf {

struct CheckResult {
  std::string problem;
  Execution execution;
  /// About the root mean square of the difference in the worst field, in lattice units.
  double difference;
  double tolerance;

  [[nodiscard]] bool passes() const { return difference <= tolerance; }
};

/// Runs small problems that together use the kernels of a step, in both precisions and both kinds
/// of storage, and compares their results with those that a CPU gave.
std::vector<CheckResult> check_results(Schedule schedule, const Distribution& distribution);

/// Returns this build's results for those problems, as the lines of cpu_results.inc.
std::string results_as_source(const Distribution& distribution);

}  // namespace meniscus::perf
