#pragma once

#include <meniscus/engine/detail/schedules/row_kernels.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>

namespace meniscus::detail {

/// The CPU's schedule. A thread collides a band of rows and, one row behind, applies the boundaries
/// and computes the next step's pseudopotential. The populations so cross the memory bus once a
/// step.
template <class LaunchType>
class FusedSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = false;

  struct DeviceStage {
    DeviceSpan<const RowTask*> tasks;
    DeviceSpan<const Index*> band_starts;
    DeviceSpan<const RowStart*> rows;
    DeviceSpan<const Run*> runs;
  };

  FusedSchedule(const EngineSetup& setup, DeviceArrays& arrays) {
    const SweepPlan plan = plan_sweep(setup, ExecutionSpace().concurrency());
    const auto rows = arrays.upload("meniscus::boundary::rows", setup.boundaries.rows);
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
  void collide_border(const State& state,
                      const DeviceBoundaries<typename State::Real>& boundaries) const {
    run_stage("meniscus::engine::collide_border", border_, state, boundaries);
  }
  template <class State>
  void sweep_interior(const State& state,
                      const DeviceBoundaries<typename State::Real>& boundaries) const {
    run_stage("meniscus::engine::sweep", sweep_, state, boundaries);
  }
  template <class State>
  void finish(const State& state, const DeviceBoundaries<typename State::Real>& boundaries) const {
    run_stage("meniscus::engine::finish_edges", edges_, state, boundaries);
  }

  template <class State>
  void update_psi(const State& state) const {
    const auto runs = sweep_.runs;
    Launch::for_each(
        "meniscus::engine::pseudopotential", length_of(runs),
        KOKKOS_LAMBDA(Index k) { update_psi_of_run(state, runs(k)); });
  }

  template <class State>
  static void run_stage(const char* label, const DeviceStage& stage, const State& state,
                        const DeviceBoundaries<typename State::Real>& boundaries) {
    if (stage.tasks.size() == 0) return;
    const auto work_through_band = KOKKOS_LAMBDA(Index band) {
      const State next = state.streamed();
      MassGain gain;
      for (Index t = stage.band_starts(band); t < stage.band_starts(band + 1); ++t) {
        const RowTask task = stage.tasks(t);
        const RowStart from = stage.rows(task.row);
        const RowStart to = stage.rows(task.row + 1);
        if (!task.finishes) {
          for (Index k = from.run; k < to.run; ++k) collide_run(state, stage.runs(k));
          continue;
        }
        for (Index k = from.copy; k < to.copy; ++k) apply(boundaries.copies(k), next);
        for (Index k = from.curved_node; k < to.curved_node; ++k) {
          boundaries.curved.correct(k, next, gain);
        }
        for (Index k = from.run; k < to.run; ++k) update_psi_of_run(next, stage.runs(k));
      }
      boundaries.curved.add_to_total(gain);
    };
    Launch::for_each(label, length_of(stage.band_starts) - 1, work_through_band, 2);
  }

 private:
  DeviceStage border_, sweep_, edges_;
};

}  // namespace meniscus::detail
