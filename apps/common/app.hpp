#pragma once

#include <filesystem>
#include <meniscus/meniscus.hpp>

#include "common/command_line.hpp"
#include "common/csv.hpp"
#include "common/describe.hpp"
#include "common/progress.hpp"

namespace meniscus::apps {

enum ExitStatus { done = 0, run_failed = 1, bad_input = 2, stopped_early = 75 };

/// The parts that all programs share: the common flags, the result folder, messages and the exit
/// status. Under MPI all ranks run the same code, and only the first prints or writes text.
class App {
 public:
  App(std::string program, const std::string& description);

  CommandLine& flags() { return flags_; }
  /// Adds --precision and --schedule, and the flags of `add_distribution_flags`.
  void add_execution_flags(Execution& execution);
  /// Adds --weights, --blocks and --gpu-aware-mpi.
  void add_distribution_flags();
  [[nodiscard]] const Job& job() const { return *job_; }
  [[nodiscard]] bool is_first() const { return !job_ || job_->rank() == 0; }
  [[nodiscard]] const Distribution& distribution() const { return distribution_; }

  void add_resume_flag();
  [[nodiscard]] bool resumes() const { return resumes_; }
  [[nodiscard]] EarlierResults earlier_results() const;
  [[nodiscard]] const std::string& program() const { return program_; }

  /// Parses the arguments, calls `body`, and turns its errors into a message and an exit status.
  int run(int argc, char** argv, const std::function<ExitStatus()>& body);

  /// A command that computes no flow calls this instead of `start`. It then writes a result folder
  /// only if --out is given.
  void start_without_backend();
  /// Starts the back end. `name` names the result folder if the user gave none.
  void start(const std::string& name);
  /// Names files that the run reads, so that it does not remove them. Call it before `start`.
  void add_inputs(const std::vector<std::filesystem::path>& files);
  /// Starts a simulation, and passes on the library's warnings about it.
  Simulation simulate(const Problem& problem, const Execution& execution);

  ResultFolder& folder() { return folder_.value(); }
  /// Returns the path of a file that is about to be written; see `ResultFolder::file`.
  std::filesystem::path result(const std::string& file);
  void write_csv(const std::string& file, const std::vector<Column>& columns);
  /// Writes summary.json, and prints it if --json was given. The outcome is "done" by default.
  void write_summary(const Json& results);
  /// Returns the text of a summary with the results so far, which the caller writes. If the program
  /// fails, these results are kept.
  std::string summary_while_running(const Json& results);
  /// Returns the flags that may bear on the results, whose changes a resumed run must record.
  [[nodiscard]] Settings settings() const;

  /// Tells the user about a summary that has already been written.
  void announce_summary(const std::string& text);

  /// Writes the summary of a run that stopped early and left a checkpoint, and tells the user how
  /// to resume it.
  ExitStatus stop_early(Json results);
  /// Tells the user how to resume the run, without writing a summary.
  ExitStatus announce_early_stop();

  /// Prints a line on standard output, unless --json or --quiet is given.
  void report(const std::string& text);
  /// Prints a warning on standard error and keeps it for the summary. A repeated warning is printed
  /// only once.
  void warn(const std::string& text);
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  Progress& progress() { return *progress_; }

 private:
  ExitStatus parse_and_run(const std::vector<std::string>& arguments,
                           const std::function<ExitStatus()>& body);
  void choose_folder(const std::string& name);
  [[nodiscard]] std::string summary_text(Json results, const std::string& outcome) const;
  /// Writes a summary that says "running", unless the run has one.
  void begin_summary();
  void write_summary_of_failure(const std::string& message);

  // The job is declared first so that it is destroyed last, since its destruction stops MPI.
  std::optional<Job> job_;
  Distribution distribution_;
  std::string program_;
  CommandLine flags_;
  std::optional<std::filesystem::path> given_folder_;
  bool overwrites_ = false;
  bool resumes_ = false;
  bool json_ = false;
  bool quiet_ = false;

  std::vector<std::string> kokkos_arguments_;
  std::optional<Runtime> runtime_;
  std::optional<Progress> progress_;
  std::optional<ResultFolder> folder_;
  std::vector<std::filesystem::path> inputs_;
  /// What the summary holds while it says that the program is running.
  std::optional<Json> results_so_far_;
  bool has_figures_ = true;
  std::vector<std::string> warnings_;
};

}  // namespace meniscus::apps
