#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <meniscus/meniscus.hpp>
#include <optional>
#include <string>
#include <vector>

#include "common/flags.hpp"
#include "common/progress.hpp"
#include "common/results.hpp"

namespace meniscus::apps {

enum ExitStatus { done = 0, run_failed = 1, bad_input = 2, stopped_early = 75 };

class App;

/// What a program does, or one of its commands. Its members declare its flags, which are parsed
/// before `run`. It also has a `static constexpr const char* description` for the help.
struct Command {
  explicit Command(App& of_program);
  virtual ~Command() = default;
  virtual ExitStatus run() = 0;

  App& app;
  Flags& flags;
};

/// A command with the word that chooses it. A program's only command has no such word.
struct NamedCommand {
  std::string name, description;
  std::unique_ptr<Command> (*make)(App&);
  /// Whether it runs if no command is named.
  bool is_default = false;
};

template <class C>
NamedCommand command(const std::string& name) {
  return {name, C::description,
          [](App& app) -> std::unique_ptr<Command> { return std::make_unique<C>(app); }};
}

template <class C>
NamedCommand default_command(const std::string& name) {
  return {name, C::description, command<C>(name).make, true};
}

/// The parts that all programs share: the common flags, the result folder, messages and the exit
/// status. Under MPI all ranks run the same code, and only the first prints or writes text.
class App {
 public:
  App(std::string program, const std::string& description);

  Flags& flags() { return flags_; }
  /// Adds --precision and --schedule, and the flags of `add_distribution_flags`.
  const Execution& add_execution_flags();
  /// Adds --weights, --blocks and --gpu-aware-mpi.
  void add_distribution_flags();
  [[nodiscard]] const Job& job() const { return *job_; }
  [[nodiscard]] bool is_first() const { return !job_ || job_->rank() == 0; }
  [[nodiscard]] const Distribution& distribution() const { return distribution_; }

  void add_resume_flag();
  [[nodiscard]] bool resumes() const { return resumes_; }
  [[nodiscard]] EarlierResults earlier_results() const;
  [[nodiscard]] const std::string& program() const { return program_; }
  /// Returns the wall time since the program began.
  [[nodiscard]] double seconds() const { return clock_.seconds(); }

  /// Parses the arguments, runs a command, and turns its errors into a message and an exit status.
  int run(const std::vector<NamedCommand>& commands, int argc, char** argv);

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
  // These write a file into the result folder, and return its name for the summary.
  std::string write_csv(const std::string& file, const Table& table);
  std::string write_fields(const std::string& file, const Simulation& simulation);
  [[nodiscard]] Summary summary_of(const Row& results) const;
  /// Writes summary.json and announces it, and returns the exit status.
  ExitStatus finish(const Row& results, Outcome outcome = Outcome::done);
  /// Returns the flags that may bear on the results, whose changes a resumed run must record.
  [[nodiscard]] NamedValues settings() const;

  /// Tells the user about a summary that has already been written.
  void announce_summary(const std::string& text);
  /// Tells the user how to resume a run that has left a checkpoint.
  ExitStatus announce_early_stop();

  /// Prints a line on standard output, unless --json or --quiet is given.
  void report(const std::string& text);
  /// Prints the cells that have a format as a line of a table, and returns the row.
  Row show(Row row);
  /// Prints a warning on standard error and keeps it for the summary. A repeated warning is printed
  /// only once.
  void warn(const std::string& text);
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  Progress& progress() { return *progress_; }

 private:
  ExitStatus parse_and_run(const std::vector<NamedCommand>& commands,
                           std::vector<std::string> arguments);
  void add_common_flags();
  void choose_folder(const std::string& name);
  /// Writes a summary that says "running", unless the run has one.
  void begin_summary();

  // The job is declared first so that it is destroyed last, since its destruction stops MPI.
  std::optional<Job> job_;
  Stopwatch clock_;
  Distribution distribution_;
  std::string program_;
  Flags flags_;
  std::optional<std::filesystem::path> given_folder_;
  bool overwrites_ = false;
  bool resumes_ = false;
  bool json_ = false;
  bool quiet_ = false;

  std::vector<std::string> kokkos_arguments_;
  std::optional<Runtime> runtime_;
  std::optional<Progress> progress_;
  RowPrinter printer_;
  std::optional<ResultFolder> folder_;
  std::vector<std::filesystem::path> inputs_;
  bool has_figures_ = true;
  std::vector<std::string> warnings_;
};

/// Runs a program that has only one command.
template <class C>
int run_program(const std::string& name, int argc, char** argv) {
  return App(name, C::description).run({command<C>("")}, argc, argv);
}

/// Returns the "parameters" of a summary, for a `Simulation` or for `Properties`.
template <class T>
Cell parameters_of(const T& described) {
  return {"parameters", Json::parse(parameters_as_json(described))};
}

}  // namespace meniscus::apps
