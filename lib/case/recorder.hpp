#pragma once

#include <functional>
#include <memory>
#include <meniscus/case/case.hpp>
#include <meniscus/case/result_folder.hpp>
#include <string>
#include <utility>
#include <vector>

namespace meniscus {

/// The names of the history's columns, and their values at one step.
using HistoryRow = std::vector<std::pair<std::string, double>>;

/// The names of some settings, and their values as JSON or as plain text.
using NamedValues = std::vector<std::pair<std::string, std::string>>;

/// How far a run has come.
struct RunProgress {
  /// The step at which this part of the run began, the present one, and the last one.
  Index first_step = 0, step = 0, last_step = 0;
  Index fluid_nodes = 0;
  /// This is given in a search for a steady state.
  std::optional<double> residual;
};

/// How a program follows a run and stops it. Any of the functions may be empty.
struct RunControl {
  /// Is called before the first step, and then several times a second.
  std::function<void(const RunProgress&)> on_progress;
  /// Is asked as often. If it returns true on any rank, the run stops there and can be resumed.
  std::function<bool()> should_stop;
  /// Is given each warning.
  std::function<void(const std::string&)> on_warning;
};

/// What a `Recorder` writes.
struct RecorderOptions {
  /// Names the program in the checkpoints, so that no other program resumes from them.
  std::string program;
  /// The intervals of the outputs, and the form of the field files. `track_drop` is not used, since
  /// `history` chooses the columns.
  OutputPlan plan;
  /// Returns the columns of history.csv that follow the step, and the time in seconds if the
  /// problem has units. It is called on all ranks.
  std::function<HistoryRow()> history;
  /// Returns a JSON object to keep in each checkpoint; see `ResultFolder::notes_to_resume`.
  std::function<std::string()> notes;
  RunControl control;
  /// Returns what summary.json says while the run goes on. It is called on all ranks, at the
  /// beginning and after each checkpoint but that of `finish`. The program must end with
  /// `ResultFolder::write_summary` or `write_failure`. Without this function the recorder keeps a
  /// plain summary, unless the program has written one.
  std::function<Summary()> summary{};
  /// The program's settings that a resumed run may change, by their names. A change of one of them
  /// or of the plan is kept with its step, under `changes` in the summary.
  NamedValues settings{};
};

/// Advances a simulation, and writes its history, field files and checkpoints. `run_case` uses one.
/// Use it directly for a run that has several phases, or a history of its own.
///
/// If ranks share the simulation, all must make the same calls.
class Recorder {
 public:
  /// Writes nothing yet.
  /// @param simulation The simulation to advance, which must outlive the recorder.
  /// @param folder Where the outputs go, which must outlive the recorder too.
  /// @param options What to write, and when.
  Recorder(Simulation& simulation, ResultFolder& folder, RecorderOptions options);
  /// Completes the index of the field files, so that even a failed run can be played.
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  /// Writes the outputs that are due at the present step. Call it once, before running.
  /// @param resumed Whether the state was read from the folder's checkpoint. The history and the
  /// field files are then rolled back to that checkpoint, and the plotter's figures are removed.
  /// That is also done when the first recorder begins in a folder that is to be resumed.
  /// @throws InputError, before any file is changed, if the history is not what the run wrote.
  /// @throws RunError if a file cannot be written.
  void begin(bool resumed);

  /// Advances, and writes each output as it falls due.
  /// @param last_step The step at which to end.
  /// @return False if `should_stop` ended it earlier.
  /// @throws RunError if the run diverges, or if a file cannot be written.
  bool run_to(Index last_step);

  /// Searches for a steady state. An output is written at the end of the interval in which it falls
  /// due.
  /// @param last_step The step at which to give up.
  /// @param options Those of `run_to_steady_state`, apart from `max_steps` and `on_interval`.
  /// @return The result of the search, or nothing if `should_stop` ended it.
  /// @throws InputError if the options are invalid, or if the search does not fit into memory.
  /// @throws RunError if the run diverges, or if a file cannot be written.
  std::optional<SteadyState> run_to_steady(Index last_step, SteadyStateOptions options);

  /// Writes a checkpoint, unless the last one already holds this state and these notes.
  /// @throws InputError if the notes are not a JSON object.
  /// @throws RunError if the run has diverged, or if the file cannot be written.
  void write_checkpoint();

  /// Writes the history and the fields of the present step, unless they have been written. Call it
  /// before a checkpoint whose notes count the step as done, or a killed run could lose them.
  /// @throws RunError if the run has diverged, or if a file cannot be written.
  void write_outputs();

  /// Writes the checkpoint, the history and the fields of the present step.
  /// @throws RunError if the run has diverged, or if a file cannot be written.
  void finish();

  /// Returns the millions of fluid nodes updated per second, in the steps that this recorder took.
  [[nodiscard]] double mlups() const;

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace meniscus
