#pragma once

#include <cstdint>
#include <meniscus/engine/detail/engine.hpp>
#include <vector>

namespace meniscus::detail {

/// The rounds of a step, in the order in which they run. A single rank has work only in `sweep`
/// and from `edges` on.
struct Round {
  enum {
    /// Does the first stage on the border rows, whose populations are then sent.
    border,
    /// Does it on other rows. The fused schedule follows with the later stages where it can.
    sweep,
    /// Finishes the rows whose values are sent early, once the populations have arrived.
    sent,
    /// Goes on with the sweep while those values travel.
    rest_of_sweep,
    /// Does the second stage on the rows that had to wait. Each later stage has one more round.
    edges,
  };
};

/// Which nodes of its rows a task takes: all, or those inside or outside a `Window`.
enum class Part : std::uint8_t { whole, inside, outside };

/// The nodes from `first_x` up to `end_x` of each row.
struct Window {
  Index first_x, end_x;
};

/// One stage on some consecutive rows. A row is ready for a stage once it and all its neighbours
/// have had the one before.
struct RowTask {
  std::int32_t first_row, end_row;
  /// Where the band next does the same work, so that it can prefetch from there.
  std::int32_t next_row;
  std::uint8_t stage = 0;
  /// Whether the task belongs to the next step.
  bool is_ahead = false;
  Part part = Part::whole;
};

/// The tasks of a round. A "band" is the list of those that one thread performs in order.
struct Bands {
  [[nodiscard]] Index count() const { return static_cast<Index>(starts.size()) - 1; }

  std::vector<RowTask> tasks;
  std::vector<Index> starts{0};  // the first task of each band, and then the end of the last
};

struct SweepPlan {
  /// Without its tasks ahead, this is a whole step by itself.
  std::vector<Bands> first;
  /// What those tasks leave of the next step. It is empty if there are none.
  std::vector<Bands> second;
  /// For each stage, the nodes that go ahead, if these are not whole rows.
  std::vector<Window> windows;
  /// Whether the tasks ahead read the halo, which must then be filled as their rows are finished.
  bool reads_halo_ahead = false;
};

SweepPlan plan_sweep(const EngineSetup& setup, int threads);

}  // namespace meniscus::detail
