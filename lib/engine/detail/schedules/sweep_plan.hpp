#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <vector>

namespace meniscus::detail {

/// One task of the fused schedule, on some consecutive rows of nodes along x. In each time step a
/// row is first collided, and later "finished": the boundary conditions supply the populations that
/// did not arrive by streaming, and the pseudopotential is recomputed from the new density. A row
/// may be finished only after it and all of its neighbouring rows have been collided.
struct RowTask {
  Index first_row, end_row;
  bool finishes;
};

/// Tasks that are divided into "bands". A band is the list of tasks that one thread performs in
/// order. The bands of a stage can run in parallel.
struct Stage {
  std::vector<RowTask> tasks;
  std::vector<Index> band_starts;  // the first task of each band, and then the end of the last
};

/// The three stages of a time step of the fused schedule, in the order in which they run.
struct SweepPlan {
  /// Collides the border rows, which hold the nodes that have a fluid neighbour on another rank.
  /// They come first so that their populations can be sent during the sweep.
  Stage border;
  /// Collides the other rows, and finishes each as early as possible, while it is still in cache.
  Stage sweep;
  /// Finishes the band edges: the rows that have a neighbour in another band or on another rank.
  Stage edges;
};

SweepPlan plan_sweep(const EngineSetup& setup, int threads);

}  // namespace meniscus::detail
