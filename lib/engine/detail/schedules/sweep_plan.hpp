#pragma once

#include <meniscus/engine/detail/engine.hpp>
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

struct SweepPlan {
  /// Collides the border rows, whose populations other ranks wait for.
  Stage border;
  /// Collides the other rows, and finishes each as early as it can, while it is still in cache.
  Stage sweep;
  /// Finishes the rows whose neighbours belong to another band or rank.
  Stage edges;
};

SweepPlan plan_sweep(const EngineSetup& setup, int threads);

}  // namespace meniscus::detail
