#pragma once

#include <meniscus/solver/detail/engine.hpp>
#include <vector>

namespace meniscus::detail {

/// A row is collided, and later finished: its missing populations are made and its pseudopotential
/// is replaced. It may be finished once it and all its neighbours have been collided.
struct RowTask {
  Index row;
  bool finishes;
};

/// Lists of tasks that threads can work through side by side, each in order.
struct Stage {
  std::vector<RowTask> tasks;
  std::vector<Index> band_starts;  // one more than there are bands
};

/// The first stage collides every row, and finishes each as early as it can, while it is still in
/// cache. The second finishes the rows whose neighbours belong to another band.
struct SweepPlan {
  Stage sweep, rims;
};

SweepPlan plan_sweep(const EngineSetup& setup, int threads);

}  // namespace meniscus::detail
