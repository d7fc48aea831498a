#pragma once

#include <array>
#include <cstdint>
#include <meniscus/engine/detail/engine.hpp>
#include <vector>

namespace meniscus::detail {

/// In each step a row is first collided, and later "finished": the boundary rules supply the
/// populations that did not arrive by streaming, and the pseudopotential is recomputed from the new
/// density. The works "ahead" are those of the next step. A row is ready for a work once it and all
/// its neighbours have had the work before.
enum class Work : std::uint8_t { collide, finish, collide_ahead, finish_ahead };

/// Which nodes of its rows a task takes: all, or those inside or outside a `Window`.
enum class Part : std::uint8_t { whole, inside, outside };

/// The nodes from `first_x` up to `end_x` of each row.
struct Window {
  Index first_x, end_x;
};

/// One task of the fused schedule, on some consecutive rows.
struct RowTask {
  std::int32_t first_row, end_row;
  /// Where the band next does the same work, so that it can prefetch from there.
  std::int32_t next_row;
  Work work;
  Part part;
};

/// Tasks that are divided into "bands". A band is the list of tasks that one thread performs in
/// order. The bands of a stage can run in parallel.
struct Stage {
  std::vector<RowTask> tasks;
  std::vector<Index> band_starts{0};  // the first task of each band, and then the end of the last
};

/// The stages of a step, in the order in which they run. A single rank has only `sweep` and
/// `edges`.
enum class StageName {
  /// Collides the border rows, whose populations are then sent.
  border,
  /// Collides other rows, and gives each its further works while it is still in cache.
  sweep,
  /// Finishes the rows whose pseudopotential is sent early, once the populations have arrived.
  sent,
  /// Goes on with the sweep while the pseudopotential travels.
  rest_of_sweep,
  /// Finishes the rows that had to wait for another band.
  edges,
};
constexpr int stage_count = 5;
using StepPlan = std::array<Stage, stage_count>;

struct SweepPlan {
  /// Without its tasks ahead, this is a whole step by itself.
  StepPlan first;
  /// What those tasks leave of the next step. It is absent if there are none.
  std::optional<StepPlan> second;
  /// The nodes that collide ahead, and those that finish ahead, if these are not whole rows.
  Window collided{}, finished{};
  /// See `RowsAhead`.
  RowList<HaloCopy> halo_copies;
};

SweepPlan plan_sweep(const EngineSetup& setup, int threads);

}  // namespace meniscus::detail
