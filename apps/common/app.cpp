#include "common/app.hpp"

#include <algorithm>
#include <iostream>
#include <tuple>
#include <utility>

namespace meniscus::apps {

Command::Command(App& of_program) : app(of_program), flags(app.flags()) {}

App::App(std::string program, const std::string& description)
    : program_(std::move(program)), flags_(program_, description) {}

void App::add_common_flags() {
  flags_.option("--out", "DIR", "Folder for the results (default: a new one in results/)",
                [this](const std::string& folder) { given_folder_ = folder; });
  flags_.flag("--overwrite", overwrites_, "Replace an earlier run's results");
  flags_.flag("--json", json_, "Print summary.json, and nothing else, on standard output");
  flags_.flag("--quiet", quiet_, "Print only warnings and errors");
}

const Execution& App::add_execution_flags() {
  Execution& execution = flags_.keep(Execution{});
  flags_.option("--precision", execution.precision, precision_names(),
                "Floating-point precision (default double)");
  flags_.option("--schedule", execution.schedule, schedule_names(),
                "Order of the work (default: fused on a CPU, node on a GPU)");
  add_distribution_flags();
  return execution;
}

void App::add_distribution_flags() {
  flags_.option("--weights", distribution_.weights,
                "The MPI ranks' shares of the nodes (default: by their measured speeds)");
  flags_.option(
      "--blocks", "NXxNY[xNZ]", "MPI ranks along each axis (default: the least exchange)",
      [this](const std::string& word) { distribution_.blocks = sides_from(word, "--blocks"); });
  flags_.flag("--gpu-aware-mpi", distribution_.gpu_aware_mpi,
              "Give MPI the GPU's memory, in place of a copy on the host");
}

void App::add_resume_flag() {
  flags_.flag("--resume", resumes_, "Go on from the checkpoint in the result folder");
}

int App::run(const std::vector<NamedCommand>& commands, int argc, char** argv) {
  prepare_process_for_failed_writes();
  std::vector<std::string> arguments;
  kokkos_arguments_ = {program_};
  for (const std::string& argument : std::vector<std::string>(argv + 1, argv + argc)) {
    (argument.rfind("--kokkos-", 0) == 0 ? kokkos_arguments_ : arguments).push_back(argument);
  }
  const auto fail = [this](const std::string& message, ExitStatus status) {
    if (folder_)
      folder_->write_failure(message, summary_of({}), [this](const auto& text) { warn(text); });
    progress_.reset();
    if (is_first()) std::cerr << program_ + ": error: " + message + '\n';
    return status;
  };
  try {
    distribution_.communicator = job_.emplace().communicator();
    ExitStatus status = done;
    job_->run_together([&] { status = parse_and_run(commands, arguments); });
    return status;
  } catch (const UnsharedError& error) {
    std::cerr << program_ + ": error: " + error.what() + '\n';
    job().abort(run_failed);
    return run_failed;
  } catch (const InputError& error) {
    return fail(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory: use a smaller grid", run_failed);
  } catch (const std::exception& error) {
    return fail(error.what(), run_failed);
  }
}

ExitStatus App::parse_and_run(const std::vector<NamedCommand>& commands,
                              std::vector<std::string> arguments) {
  job().require_same_version();
  const std::string first = arguments.empty() ? "--" : arguments.front();
  const bool names_none =
      first[0] == '-' && first != "--help" && first != "-h" && first != "--version";
  std::unique_ptr<Command> chosen;
  for (const NamedCommand& named : commands) {
    const auto declare = [&] {
      if (!named.name.empty()) program_ += ' ' + named.name;
      add_common_flags();
      chosen = named.make(*this);
    };
    if (named.name.empty()) {
      declare();
    } else {
      flags_.command(named.name, named.description, declare);
    }
    if (named.is_default && names_none) arguments.insert(arguments.begin(), named.name);
  }
  const std::optional<std::string> help = flags_.parse(arguments);
  // These flags may differ between ranks. The case file and --set are among them because the case
  // reader compares the settings that result from them.
  NamedValues facts = flags_.given({"--schedule", "--gpu-aware-mpi", "--max-time", "--out",
                                    "--overwrite", "--json", "--quiet", "--set", "case"});
  facts.insert(facts.begin(), {"the program", program_});
  job().require_agreement(facts, "give every rank the same flags");
  if (!is_first()) std::tie(quiet_, json_) = std::pair(true, false);
  progress_.emplace(quiet_);
  if (!help) return chosen->run();
  if (is_first()) std::cout << *help;
  return done;
}

EarlierResults App::earlier_results() const {
  if (resumes_) return EarlierResults::resume;
  return overwrites_ ? EarlierResults::overwrite : EarlierResults::refuse;
}

void App::choose_folder(const std::string& name) {
  require(!(is_first() && overwrites_ && resumes_),
          "--overwrite would remove what --resume needs: give one of them");
  const Communicator& ranks = job().communicator();
  if (job().any(is_first() && given_folder_)) {
    folder_.emplace(given_folder_.value_or(""), earlier_results(), ranks, inputs_);
  } else {
    folder_ = ResultFolder::numbered("results/" + name, earlier_results(), ranks, inputs_);
  }
}

void App::add_inputs(const std::vector<std::filesystem::path>& files) {
  inputs_.insert(inputs_.end(), files.begin(), files.end());
}

NamedValues App::settings() const {
  return flags_.given({"--max-time", "--out", "--overwrite", "--resume", "--json", "--quiet",
                       "--set", "case", "--weights", "--blocks", "--gpu-aware-mpi"});
}

void App::start(const std::string& name) {
  choose_folder(name);
  std::vector<char*> arguments;
  arguments.reserve(kokkos_arguments_.size() + 1);
  for (std::string& argument : kokkos_arguments_) arguments.push_back(argument.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  runtime_.emplace(count, arguments.data());
  require(count <= 1, "Kokkos {} has no flag {}: see --kokkos-help", build_info().kokkos_version,
          count > 1 ? arguments[1] : "");
  const std::string idle_cores = runtime_->idle_cores_warning(job());
  if (!idle_cores.empty()) warn(idle_cores);
}

void App::start_without_backend() {
  has_figures_ = false;
  if (job().any(is_first() && given_folder_)) choose_folder("");
}

Simulation App::simulate(const Problem& problem, const Execution& execution) {
  Simulation simulation(problem, execution, distribution_);
  for (const std::string& warning : simulation.warnings()) warn(warning);
  // Not before the first steps, since bad flags must leave earlier results as they were.
  progress_->on_work([this] { begin_summary(); });
  return simulation;
}

std::filesystem::path App::result(const std::string& file) {
  folder().require_free(file);
  begin_summary();
  return folder().file(file);
}

std::string App::write_csv(const std::string& file, const Table& table) {
  begin_summary();
  folder().write_text(file, csv_text(table));
  return file;
}

std::string App::write_fields(const std::string& file, const Simulation& simulation) {
  meniscus::write_fields(simulation, result(file));
  return file;
}

Summary App::summary_of(const Row& results) const {
  return {program_, Json(results).dump(), warnings_};
}

void App::begin_summary() {
  if (is_first() && !folder().is_running())
    folder().write_summary(Outcome::running, summary_of({}));
}

ExitStatus App::finish(const Row& results, Outcome outcome) {
  const Summary summary = summary_of(results);
  announce_summary(folder_ ? folder_->write_summary(outcome, summary)
                           : summary_as_json(program_, job().size(), summary.results, warnings_));
  return outcome == Outcome::stopped ? announce_early_stop() : done;
}

void App::announce_summary(const std::string& text) {
  if (has_figures_) {
    report(fmt::format("Results are in {0}; draw them with: meniscus-plot {0}",
                       folder().path().string()));
  }
  if (json_) std::cout << text << std::flush;
}

ExitStatus App::announce_early_stop() {
  if (!is_first()) return stopped_early;
  progress_->clear();
  std::cerr << fmt::format("{}: stopped early with a checkpoint; to go on, add --resume --out {}\n",
                           program_, folder().path().string());
  return stopped_early;
}

void App::report(const std::string& text) {
  progress_->clear();
  if (!json_ && !quiet_) std::cout << text << std::endl;
}

Row App::show(Row row) {
  if (const std::string text = printer_.text_of(row); !text.empty()) report(text);
  return row;
}

void App::warn(const std::string& text) {
  if (std::count(warnings_.begin(), warnings_.end(), text) != 0) return;
  warnings_.push_back(text);
  if (!is_first()) return;
  progress_->clear();
  std::cerr << program_ + ": warning: " + text + '\n';
}

}  // namespace meniscus::apps
