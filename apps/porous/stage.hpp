#pragma once

#include "study.hpp"

namespace meniscus::apps {

enum class Outcome { steady, not_steady, stopped };

/// Returns the numbers that a stage is run to find.
using Measure = std::function<std::vector<double>()>;

/// The settings of `Stage::settle`.
struct Search {
  /// Adds --tolerance and --history.
  Search(App& app, double default_tolerance);
  void check() const;

  double tolerance;
  Index history = 8;
};

/// The run of one simulation within a study, with its progress, its outputs and its checkpoints.
class Stage {
 public:
  /// Reads the folder's checkpoint into the simulation, if that is to be resumed. `summary` returns
  /// the study's results so far.
  Stage(Study& study, Simulation& simulation, bool from_checkpoint,
        std::function<HistoryRow()> history, std::function<Json()> summary);

  /// Sets what the progress bar shows. `done` is the share of the study, if that is known.
  void describe(std::string text, std::optional<double> done);

  /// Takes plain steps, and returns false if the user has stopped the run.
  bool run_to(Index last_step) { return recorder_.run_to(last_step); }

  /// Takes accelerated steps until the measured numbers no longer change.
  Outcome settle(Index last_step, const Search& search, const Measure& measure);

  /// Writes the checkpoint, the history and the fields of the present step.
  void finish(Outcome outcome);

 private:
  RunControl control();

  Study& study_;
  Simulation& simulation_;
  std::string text_;
  std::optional<double> done_;
  /// Is asked after each interval of a search.
  std::function<bool()> has_settled_;
  Recorder recorder_;
};

}  // namespace meniscus::apps
