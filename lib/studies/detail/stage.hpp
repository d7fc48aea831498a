#pragma once

#include <meniscus/studies/detail/study.hpp>

namespace meniscus::detail::studies {

/// The run of one simulation within a study, with its outputs and its checkpoints.
class Stage {
 public:
  /// Reads the folder's checkpoint into the simulation, if that is to be resumed. `results` returns
  /// those of the study so far.
  Stage(Study& study, Simulation& simulation, bool from_checkpoint,
        const std::function<HistoryRow()>& history, const std::function<Json()>& results);

  /// Takes plain steps, and returns false if the user has stopped the run.
  bool run_to(Index last_step) { return recorder_.run_to(last_step); }
  /// Takes accelerated steps until the measured numbers no longer change.
  Outcome settle(Index last_step, const porous::PermeabilityOptions& search,
                 const std::function<std::vector<double>()>& measure);
  /// Writes the checkpoint, the history and the fields of the present step.
  void finish(Outcome outcome);

 private:
  Study& study_;
  Simulation& simulation_;
  /// Is asked after each interval of a search.
  std::function<bool()> has_settled_;
  Recorder recorder_;
};

/// Throws InputError for options with which `Stage::settle` cannot search.
void check_search(const porous::PermeabilityOptions& search);

}  // namespace meniscus::detail::studies
