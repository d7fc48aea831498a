#pragma once

#include <meniscus/engine/detail/heat/heat_rows.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>

// The fused schedule's ways into its inner loops. Each is a kernel for `run_with_widest`.

namespace meniscus::detail {

/// See `Boundaries` and `SweepPlan`.
struct DeviceRows {
  DeviceSpan<const Index*> starts;
  DeviceSpan<const Run*> runs;
  Window collided, finished;
};

/// Calls `visit(piece, next_site)` for what a task takes of each of its runs. `next_site` is where
/// the work is likely to go on.
template <class Visit>
MENISCUS_INLINE void for_each_piece(const Layout& layout, const DeviceRows& rows,
                                    const RowTask& task, const Window& window, const Visit& visit) {
  const Index end_run = rows.starts(task.end_row);
  for (Index k = rows.starts(task.first_row); k < end_run; ++k) {
    const Run run = rows.runs(k);
    const Index next_site = rows.runs(k + 1 < end_run ? k + 1 : rows.starts(task.next_row)).site;
    if (task.part == Part::whole) {
      visit(run, next_site);
      continue;
    }
    const Index end = run.site + run.count;
    const Index row_site = run.site - (run.site - layout.first_site) % layout.row_pitch;
    const Index from = lesser(greater(row_site + window.first_x, run.site), end);
    const Index to = lesser(greater(row_site + window.end_x, from), end);
    if (task.part == Part::inside) {
      if (from < to) visit(Run{from, to - from}, next_site);
    } else {
      if (run.site < from) visit(Run{run.site, from - run.site}, to);
      if (to < end) visit(Run{to, end - to}, next_site);
    }
  }
}

template <class State>
struct CollideRows {
  MENISCUS_INLINE void operator()() const {
    if (heat.mode != HeatMode::transport) return collide();
    const Index first = rows.starts(task.first_row);
    const Index end = rows.starts(task.end_row);
    if (!collide_and_conduct_runs(state, heat.parameters(), rows.runs, first, end)) {
      collide();
      conduct_runs(state, heat.parameters(), rows.runs, first, end);
    }
    copy_enthalpy_of_rows(state, heat, task.first_row, task.end_row);
  }

  MENISCUS_INLINE void collide() const {
    if constexpr (State::Sites::is_sparse) {
      collide_stored_runs(state, rows.starts(task.first_row), rows.starts(task.end_row));
    } else {
      for_each_piece(state.layout, rows, task, rows.collided,
                     [&](Run run, Index next_site) { collide_run(state, run, next_site); });
    }
  }

  const State& state;
  const HeatSweep<typename State::Real>& heat;
  const DeviceRows& rows;
  RowTask task;
};

/// Recomputes the pseudopotential, and with heat the temperature.
template <class State>
struct UpdateRows {
  MENISCUS_INLINE void operator()() const {
    const Index first = rows.starts(task.first_row);
    const Index end = rows.starts(task.end_row);
    if (heat.mode != HeatMode::none) {
      update_thermal_state_of_runs(state, heat, rows.runs, first, end);
      finish_heat_nodes_of_rows(state, heat, task.first_row, task.end_row);
    } else if constexpr (State::Sites::is_sparse) {
      update_psi_of_stored_runs(state, first, end);
    } else {
      for_each_piece(state.layout, rows, task, rows.finished,
                     [&](Run run, Index /*next_site*/) { update_psi_of_run(state, run); });
    }
  }

  const State& state;
  const HeatSweep<typename State::Real>& heat;
  const DeviceRows& rows;
  RowTask task;
};

template <class State>
struct ReadFlowOfRow {
  MENISCUS_INLINE void operator()() const { read_flow_of_row(state, first_site, to); }

  const State& state;
  Index first_site;
  FlowArrays to;
};

}  // namespace meniscus::detail
