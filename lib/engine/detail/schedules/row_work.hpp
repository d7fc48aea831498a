#pragma once

#include <meniscus/engine/detail/heat/heat_rows.hpp>

// The fused schedule's ways into its inner loops. Each is a kernel for `run_with_widest`.

namespace meniscus::detail {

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
      collide_pieces(state, Pieces{state.layout, rows, task, rows.collided});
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
      update_psi_of_pieces(state, Pieces{state.layout, rows, task, rows.finished});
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
