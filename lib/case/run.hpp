#pragma once

#include <chrono>
#include <meniscus/case/recorder.hpp>
#include <meniscus/solver/distribution.hpp>

namespace meniscus {

/// The less usual arguments of `run_case`.
struct RunOptions {
  /// With `resume`, the run goes on from the folder's checkpoint.
  EarlierResults earlier_results = EarlierResults::refuse;
  Distribution distribution;
  RunControl control;
  /// Is called with the new simulation, before a checkpoint is read into it and before any output.
  /// It is the place to set the state, a force field or a callback.
  std::function<void(Simulation&)> on_start;
  /// Is given the text of summary.json on rank 0, also if the run then fails.
  std::function<void(const std::string&)> on_summary;
  /// The moment from which the summary's `seconds` are counted.
  std::chrono::steady_clock::time_point start = std::chrono::steady_clock::now();
};

/// How a run ended.
struct RunResult {
  /// Whether `should_stop` ended it. It has then left a checkpoint to resume from.
  bool stopped_early = false;
  /// The step that it reached.
  Index step = 0;
  /// Show these to the user, unless `on_warning` has done so.
  std::vector<std::string> warnings;
};

/// Does all that `meniscus run` does: it runs a case, and writes its history, field files,
/// checkpoints and summary. It needs a `Runtime`. If there are ranks, all must call it.
/// @param input The case.
/// @param folder Where the results go. It is created if need be.
/// @param options Whether to resume, the ranks, and functions to call during the run.
/// @throws InputError, before any file is changed, if the case cannot be run, if the folder holds
/// results that are to be refused, or if it has no checkpoint of this case to resume from.
/// @throws RunError if the run diverges, reaches no steady state in its steps, or cannot write. The
/// summary then says so.
RunResult run_case(const Case& input, const std::filesystem::path& folder,
                   const RunOptions& options = {});

}  // namespace meniscus
