#pragma once

#include <meniscus/case/detail/case_file.hpp>
#include <meniscus/support/detail/stopwatch.hpp>

#include "common/app.hpp"
#include "common/stop_request.hpp"

namespace meniscus::apps {

using detail::OutputPlan;

/// Advances a simulation, and writes its history, field files and checkpoints.
class Recorder {
 public:
  /// `notes` go into every checkpoint.
  Recorder(App& app, Simulation& simulation, const OutputPlan& plan, std::function<Row()> row,
           std::function<Json()> notes);
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// Writes the first outputs of a new run, or drops the history that followed the checkpoint.
  void begin(bool resumed);
  /// False if it stopped early.
  bool run_to(Index last_step, const StopRequest& stop);
  /// The same, but it ends early at a steady state, which `converged` then tells.
  bool run_to_steady(Index last_step, SteadyStateOptions options, const StopRequest& stop,
                     bool& converged);
  /// Writes the outputs that have fallen due since the last call.
  void record();
  /// Writes a checkpoint, and the last step's history and fields.
  void finish();

  void write_checkpoint();

  /// Of the steps of this start alone, without the outputs.
  [[nodiscard]] double mlups() const;

 private:
  void write_history();
  void write_fields();
  /// Brings the files that play the run up to date.
  void list_fields();

  App& app_;
  Simulation& simulation_;
  OutputPlan plan_;
  std::function<Row()> row_;
  std::function<Json()> notes_;
  Index recorded_step_ = 0;
  Index history_step_ = -1, fields_step_ = -1, checkpoint_step_ = -1;
  double node_updates_ = 0, seconds_ = 0;
  std::optional<Index> unlisted_step_;  // of the last field file, until it is listed
  double listing_seconds_ = 0;
  detail::Stopwatch since_listing_;
};

/// The notes of the checkpoint that --resume goes on from. Throws InputError if there is none, or
/// if another program wrote it.
Json notes_to_resume(App& app);

}  // namespace meniscus::apps
