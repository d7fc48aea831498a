#pragma once

#include <array>
#include <meniscus/engine/detail/program.hpp>

namespace meniscus::detail {

/// The CPU's schedule. A thread does the first stage on a band of rows, and each later stage one
/// row behind, while the rows are in its cache. Where it can, it follows with the next step too.
/// The populations then cross the memory bus only once in two steps.
template <class Program>
class FusedSchedule final : public Scheduler {
 public:
  FusedSchedule(const Program& program, const EngineSetup& setup, DeviceArrays& arrays)
      : program_(program),
        plan_(plan_sweep(setup, ExecutionSpace().concurrency())),
        rows_{arrays.upload("meniscus::boundary::row_starts", setup.boundaries.row_starts),
              arrays.upload("meniscus::boundary::runs", setup.boundaries.runs)} {}

  void run(int round, Turn turn) const override {
    const Bands& bands = (turn == Turn::second ? plan_.second : plan_.first)[round];
    if (bands.tasks.empty()) return;
    const auto work = [&](Index band) { work_through(bands, band, turn == Turn::first); };
    Launch::for_each("meniscus::engine::sweep", bands.count(), work, 2);
  }
  void update_nodes() const override {
    const auto update_row = [&](Index row) {
      const auto first = static_cast<std::int32_t>(row);
      program_.stages.back().on_rows({program_.passes.state, rows_, {first, first + 1, first}, {}});
    };
    Launch::for_each("meniscus::engine::update_rows", length_of(rows_.starts) - 1, update_row);
  }
  [[nodiscard]] bool pairs_steps() const override { return !plan_.second.empty(); }
  [[nodiscard]] Index parallel_parts() const override { return plan_.first[Round::sweep].count(); }

 private:
  using Launch = typename Program::Launch;
  using State = typename Program::State;

  void work_through(const Bands& bands, Index band, bool goes_ahead) const {
    // The block before and after this step streams, and the same for the next step.
    const State& state = program_.passes.state;
    std::array<State, 4> views{state, state.streamed(), state.streamed(), state};
    ++views[3].step_in_batch;
    const auto& rules = program_.link_rules;
    std::array<AnyTally, 8> tallies;
    const std::size_t stages = program_.stages.size();
    for (Index t = bands.starts[band]; t < bands.starts[band + 1]; ++t) {
      const RowTask& task = bands.tasks[t];
      if (task.is_ahead && !goes_ahead) continue;
      prefetch_after(&task);
      const Index later_row =
          bands.tasks[lesser<std::size_t>(t + 4, bands.tasks.size() - 1)].end_row;
      prefetch_on_host(&rows_.starts(later_row));
      for (const auto* rule : rules) prefetch_on_host(&rule->starts(later_row));

      const State& view = views[(task.is_ahead ? 2 : 0) + (task.stage > 0 ? 1 : 0)];
      for (std::size_t i = 0; task.stage == 1 && task.part != Part::inside && i < rules.size();
           ++i) {
        const Index first = rules[i]->starts(task.first_row), end = rules[i]->starts(task.end_row);
        if (first != end) rules[i]->complete_rows(first, end, view, tallies.at(i));
      }
      program_.stages[task.stage].on_rows({view, rows_, task, plan_.windows[task.stage]});
      const std::size_t next = task.stage + 1U;
      if (next < stages || (goes_ahead && !task.is_ahead && plan_.reads_halo_ahead))
        program_.stages[next < stages ? next : 0].inputs.copy_own(view, task.first_row,
                                                                  task.end_row);
    }
    for (std::size_t i = 0; i < rules.size(); ++i) rules[i]->add_tally(tallies.at(i));
  }

  const Program& program_;
  SweepPlan plan_;
  DeviceRows rows_;
};

}  // namespace meniscus::detail
