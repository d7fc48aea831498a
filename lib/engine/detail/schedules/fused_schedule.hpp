#pragma once

#include <meniscus/boundary/detail/all_kinds.hpp>
#include <meniscus/engine/detail/schedules/row_kernels.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>

namespace meniscus::detail {

/// The CPU's schedule. A thread collides a band of rows and, one row behind, applies the boundaries
/// and computes the next step's pseudopotential. The populations therefore cross the memory bus
/// only once in each step.
template <class LaunchType>
class FusedSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = false;

  struct DeviceStage {
    DeviceSpan<const RowTask*> tasks;
    DeviceSpan<const Index*> band_starts;
    DeviceSpan<const Index*> row_starts;
    DeviceSpan<const Run*> runs;
  };

  FusedSchedule(const EngineSetup& setup, DeviceArrays& arrays) {
    const SweepPlan plan = plan_sweep(setup, ExecutionSpace().concurrency());
    const auto rows = arrays.upload("meniscus::boundary::row_starts", setup.boundaries.row_starts);
    const auto runs = arrays.upload("meniscus::boundary::runs", setup.boundaries.runs);
    const auto upload = [&](const Stage& stage) {
      return DeviceStage{arrays.upload("meniscus::engine::row_tasks", stage.tasks),
                         arrays.upload("meniscus::engine::band_starts", stage.band_starts), rows,
                         runs};
    };
    border_ = upload(plan.border);
    sweep_ = upload(plan.sweep);
    edges_ = upload(plan.edges);
  }

  [[nodiscard]] Index parallel_parts() const { return length_of(sweep_.band_starts) - 1; }

  template <class State>
  void collide_border(const State& state, const BoundaryRules<typename State::Real>& rules) const {
    run_stage("meniscus::engine::collide_border", border_, state, rules);
  }
  template <class State>
  void sweep_interior(const State& state, const BoundaryRules<typename State::Real>& rules) const {
    run_stage("meniscus::engine::sweep", sweep_, state, rules);
  }
  template <class State>
  void finish(const State& state, const BoundaryRules<typename State::Real>& rules) const {
    run_stage("meniscus::engine::finish_edges", edges_, state, rules);
  }

  template <class State>
  void update_psi(const State& state) const {
    const auto runs = sweep_.runs;
    Launch::for_each(
        "meniscus::engine::pseudopotential", length_of(runs),
        KOKKOS_LAMBDA(Index k) { update_psi_of_run(state, runs(k)); });
  }

  template <class State>
  static void read_flow(const State& state, NodeRange nodes, FlowArrays to) {
    const Index nx = state.layout.nx;
    const auto read_row = KOKKOS_LAMBDA(Index row) {
      read_flow_of_row(state, state.layout.site_of_node(nodes.first + row * nx),
                       {to.density + row * nx, to.velocity + row * nx, to.stride});
    };
    Launch::for_each("meniscus::engine::read_flow", nodes.count / nx, read_row, 2 + 2048 / nx);
  }

  template <class State>
  static void run_stage(const char* label, const DeviceStage& stage, const State& state,
                        const BoundaryRules<typename State::Real>& rules) {
    if (stage.tasks.size() == 0) return;
    const auto work_through_band = KOKKOS_LAMBDA(Index band) {
      const State next = state.streamed();
      typename BoundaryRules<typename State::Real>::Tally tally;
      for (Index t = stage.band_starts(band); t < stage.band_starts(band + 1); ++t) {
        const RowTask task = stage.tasks(t);
        const Index first = stage.row_starts(task.row);
        const Index end = stage.row_starts(task.row + 1);
        if (task.finishes) {
          rules.complete_row(task.row, next, tally);
          for (Index k = first; k < end; ++k) update_psi_of_run(next, stage.runs(k));
        } else {
          for (Index k = first; k < end; ++k) collide_run(state, stage.runs(k));
        }
      }
      rules.add_tally(tally);
    };
    Launch::for_each(label, length_of(stage.band_starts) - 1, work_through_band, 2);
  }

 private:
  DeviceStage border_, sweep_, edges_;
};

}  // namespace meniscus::detail
