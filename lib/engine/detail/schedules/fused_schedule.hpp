#pragma once

#include <meniscus/engine/detail/schedules/row_work.hpp>
#include <meniscus/engine/detail/schedules/step.hpp>
#include <meniscus/engine/detail/sites/node_access.hpp>
#include <meniscus/engine/detail/transfer.hpp>

namespace meniscus::detail {

/// Performs the tasks of one band of a `Stage`.
template <class State>
struct WorkThroughBand {
  using Rules = BoundaryRules<typename State::Real>;

  KOKKOS_FUNCTION void operator()(Index band) const {
    // Each work has a view of the block of its own, in the order of `Work`.
    Array<State, 4> views{{state, state.streamed(), state.streamed(), state}};
    ++views[static_cast<int>(Work::finish_ahead)].step_in_batch;
    typename Rules::Tally tally;
    for (Index t = band_starts(band); t < band_starts(band + 1); ++t) {
      const RowTask task = tasks(t);
      if (task.work > Work::finish && !goes_ahead) continue;
      prefetch_after(&tasks(t));
      const Index later_row = tasks(lesser(t + 4, length_of(tasks) - 1)).end_row;
      prefetch_on_host(&rows.starts(later_row));
      rules.prefetch_row(later_row);

      const State& view = views[static_cast<int>(task.work)];
      if (task.work == Work::collide || task.work == Work::collide_ahead) {
        run_with_widest(view.instructions, CollideRows<State>{view, heat, rows, task});
        continue;
      }
      if (task.part != Part::inside) rules.complete_rows(task.first_row, task.end_row, view, tally);
      run_with_widest(view.instructions, UpdateRows<State>{view, heat, rows, task});
      if (goes_ahead && task.work == Work::finish) fill_halo_from(task);
    }
    rules.add_tally(tally);
  }

  MENISCUS_INLINE void fill_halo_from(const RowTask& task) const {
    if (halo_copies.starts.size() == 0) return;
    for (Index k = halo_copies.starts(task.first_row); k < halo_copies.starts(task.end_row); ++k)
      copy_to_halo(state, Field::psi, halo_copies.records(k));
  }

  State state;
  Rules rules;
  HeatSweep<typename State::Real> heat;
  DeviceRows rows;
  DeviceRowList<HaloCopy> halo_copies;
  DeviceSpan<const RowTask*> tasks;
  DeviceSpan<const Index*> band_starts;
  bool goes_ahead;
};

/// The CPU's schedule. A thread collides a band of rows and, one row behind, applies the boundaries
/// and computes the next step's pseudopotential. Where it can, it follows with the next step too.
/// The populations then cross the memory bus only once in two steps.
template <class LaunchType>
class FusedSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = false;

  FusedSchedule(const EngineSetup& setup, DeviceArrays& arrays) {
    const SweepPlan plan = plan_sweep(setup, ExecutionSpace().concurrency());
    rows_ = {arrays.upload("meniscus::boundary::row_starts", setup.boundaries.row_starts),
             arrays.upload("meniscus::boundary::runs", setup.boundaries.runs), plan.collided,
             plan.finished};
    RuleSetup of_rows{arrays, setup.block.dimension(), setup.block.layout(),
                      length_of(rows_.starts) - 1};
    halo_copies_ = {"early_halo_copies", plan.halo_copies, of_rows};
    first_ = upload(plan.first, arrays);
    if (plan.second) second_ = upload(*plan.second, arrays);
  }

  [[nodiscard]] bool pairs_steps() const { return second_.has_value(); }
  [[nodiscard]] Index parallel_parts() const {
    return length_of(first_[static_cast<int>(StageName::sweep)].band_starts) - 1;
  }

  template <class State>
  void collide_border(const Step<State>& step) const {
    run_stage("meniscus::engine::collide_border", StageName::border, step);
  }
  template <class State>
  void sweep(const Step<State>& step) const {
    run_stage("meniscus::engine::sweep", StageName::sweep, step);
  }
  template <class State>
  void finish_sent_nodes(const Step<State>& step) const {
    run_stage("meniscus::engine::finish_sent_rows", StageName::sent, step);
  }
  template <class State>
  void finish(const Step<State>& step) const {
    run_stage("meniscus::engine::sweep", StageName::rest_of_sweep, step);
    run_stage("meniscus::engine::finish_edges", StageName::edges, step);
  }

  template <class State>
  void update_psi(const State& state, const HeatSweep<typename State::Real>& heat) const {
    const DeviceRows rows = rows_;
    Launch::for_each(
        "meniscus::engine::pseudopotential", length_of(rows.starts) - 1, KOKKOS_LAMBDA(Index row) {
          const auto first = static_cast<std::int32_t>(row);
          const RowTask task{first, first + 1, first, Work::finish, Part::whole};
          run_with_widest(state.instructions, UpdateRows<State>{state, heat, rows, task});
        });
  }

  template <class State>
  static void read_flow(const State& state, NodeRange nodes, FlowArrays to) {
    if constexpr (State::Sites::is_sparse) {
      read_flow_by_node<Launch>(state, nodes, to);
    } else {
      read_flow_by_row(state, nodes, to);
    }
  }

  template <class State>
  static void read_flow_by_row(const State& state, NodeRange nodes, FlowArrays to) {
    const Index nx = state.layout.nx;
    const auto read_row = KOKKOS_LAMBDA(Index row) {
      const Index first_site = state.layout.site_of_node(nodes.first + row * nx);
      const FlowArrays of_row{to.density + row * nx, to.velocity + row * nx, to.stride};
      run_with_widest(state.instructions, ReadFlowOfRow<State>{state, first_site, of_row});
    };
    Launch::for_each("meniscus::engine::read_flow", nodes.count / nx, read_row, 2 + 2048 / nx);
  }

 private:
  struct DeviceStage {
    DeviceSpan<const RowTask*> tasks;
    DeviceSpan<const Index*> band_starts;
  };
  using DeviceStep = std::array<DeviceStage, stage_count>;

  static DeviceStep upload(const StepPlan& plan, DeviceArrays& arrays) {
    DeviceStep stages;
    for (int i = 0; i < stage_count; ++i) {
      stages[i] = {arrays.upload("meniscus::engine::row_tasks", plan[i].tasks),
                   arrays.upload("meniscus::engine::band_starts", plan[i].band_starts)};
    }
    return stages;
  }

  template <class State>
  void run_stage(const char* label, StageName name, const Step<State>& step) const {
    const DeviceStage& stage =
        (step.turn == Turn::second ? second_.value() : first_)[static_cast<int>(name)];
    if (stage.tasks.size() == 0) return;
    Launch::for_each(
        label, length_of(stage.band_starts) - 1,
        WorkThroughBand<State>{step.state, step.rules, step.heat, rows_, halo_copies_, stage.tasks,
                               stage.band_starts, step.turn == Turn::first},
        2);
  }

  DeviceRows rows_;
  DeviceRowList<HaloCopy> halo_copies_;
  DeviceStep first_;
  std::optional<DeviceStep> second_;
};

}  // namespace meniscus::detail
