#pragma once

#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// See `Boundaries` and `SweepPlan`.
struct DeviceRows {
  DeviceSpan<const Index*> starts;
  DeviceSpan<const Run*> runs;
  Window collided, finished;
};

/// What a task takes of the runs of its rows.
struct Pieces {
  /// Calls `visit(piece, next_site)`, where `next_site` is where the work is likely to go on. It
  /// does so in one place, so that a large `visit` is compiled once.
  template <class Visit>
  MENISCUS_INLINE void for_each(const Visit& visit) const {
    const Index end = rows.starts(task.end_row);
    bool is_beyond_window = false;
    for (Index k = rows.starts(task.first_row); k < end;) {
      Run piece = rows.runs(k);
      Index next_site = rows.runs(k + 1 < end ? k + 1 : rows.starts(task.next_row)).site;
      if (task.part == Part::inside) piece = within_window(piece);
      if (task.part == Part::outside) {
        const Run inside = within_window(piece);
        const Index beyond = inside.site + inside.count;
        piece = is_beyond_window ? Run{beyond, piece.site + piece.count - beyond}
                                 : Run{piece.site, inside.site - piece.site};
        if (!is_beyond_window) next_site = beyond;
        is_beyond_window = !is_beyond_window;
      }
      if (!is_beyond_window) ++k;
      if (piece.count > 0) visit(piece, next_site);
    }
  }

  [[nodiscard]] MENISCUS_INLINE Run within_window(const Run run) const {
    const Index end = run.site + run.count;
    const Index row_site = run.site - (run.site - layout.first_site) % layout.row_pitch;
    const Index from = lesser(greater(row_site + window.first_x, run.site), end);
    return {from, lesser(greater(row_site + window.end_x, from), end) - from};
  }

  const Layout& layout;
  const DeviceRows& rows;
  RowTask task;
  Window window;
};

}  // namespace meniscus::detail
