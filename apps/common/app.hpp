#pragma once

#include <filesystem>
#include <meniscus/io/detail/files.hpp>
#include <meniscus/io/detail/summary.hpp>
#include <meniscus/meniscus.hpp>
#include <set>

#include "common/command_line.hpp"
#include "common/csv.hpp"
#include "common/launch.hpp"
#include "common/progress.hpp"
#include "common/result_folder.hpp"

namespace meniscus::apps {

using detail::Json;

enum ExitStatus { done = 0, run_failed = 1, bad_input = 2, stopped_early = 75 };

/// What every program shares: the common flags, the result folder, messages and the exit status.
/// Under MPI all ranks run the same code, and only the first prints or writes text.
class App {
 public:
  App(std::string program, const std::string& description);

  CommandLine& flags() { return flags_; }
  /// Adds --precision and --schedule, and the flags below.
  void add_execution_flags(Execution& execution);
  /// Adds --weights, --blocks and --gpu-aware-mpi.
  void add_distribution_flags();
  [[nodiscard]] const detail::Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Distribution& distribution() const { return distribution_; }

  void add_resume_flag();
  [[nodiscard]] bool resumes() const { return folder_choice_.resume; }
  [[nodiscard]] const std::string& program() const { return program_; }

  /// Parses the arguments, calls `body`, and turns its errors into a message and an exit status.
  int run(int argc, char** argv, const std::function<ExitStatus()>& body);

  /// In place of `start`, for a command that computes no flow: it writes a folder only if given
  /// --out.
  void start_without_backend();
  /// Starts the back end. `name` names the result folder if the user gave none.
  void start(const std::string& name);
  /// Starts a simulation, and passes on the library's warnings about it.
  Simulation simulate(const Problem& problem, const Execution& execution);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// A path in the result folder. The folder is first touched here, so bad input leaves it as it
  /// was.
  std::filesystem::path result(const std::string& file);
  void write_csv(const std::string& file, const std::vector<Column>& columns);
  /// Writes summary.json, and prints it if --json was given.
  void write_summary(const Json& results);

  /// The same, where a second failure must not hide the first.
  void write_summary_of_failure(const Json& results);
  /// Writes the summary of a run that has left a checkpoint before its end, and says how to go on.
  ExitStatus stop_early(Json results);

  /// For the reader, on standard output; left out by --json and --quiet.
  void report(const std::string& text);
  /// On standard error, each text once.
  void warn(const std::string& text);
  Progress& progress() { return *progress_; }

 private:
  ExitStatus parse_and_run(const std::vector<std::string>& arguments,
                           const std::function<ExitStatus()>& body);
  void choose_folder(const std::string& name);

  std::optional<Launch> launch_;  // first, so that MPI stops last
  detail::Ranks ranks_;
  Distribution distribution_;
  std::string program_;
  CommandLine flags_;
  FolderChoice folder_choice_;
  bool json_ = false;
  bool quiet_ = false;

  std::vector<std::string> kokkos_arguments_;
  std::optional<Runtime> runtime_;
  std::optional<Progress> progress_;
  std::filesystem::path folder_;
  bool has_figures_ = true;
  bool folder_is_ready_ = false;
  std::set<std::string> warnings_;
};

}  // namespace meniscus::apps
