#pragma once

#include <meniscus/analysis/detail/flow_sums.hpp>
#include <meniscus/analysis/drop.hpp>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus::detail {

/// The sums over the whole grid at one step. The statistics and the drop both start from them, so a
/// line of the history takes them only once. All ranks must use it together.
class Measurement {
 public:
  /// Throws RunError if the run has diverged, or if a speed has passed one node a step.
  explicit Measurement(const Solver& solver);

  [[nodiscard]] Statistics statistics() const;
  [[nodiscard]] const FlowSums& sums() const { return sums_; }
  /// Takes a second pass over the layers that hold liquid. There must be some liquid.
  [[nodiscard]] Drop drop() const;

 private:
  const Solver& solver_;
  FlowSource source_;
  FlowSurvey of_block_;
  FlowSums sums_;  // over all ranks
};

}  // namespace meniscus::detail
