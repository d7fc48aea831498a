#include "common/app.hpp"

#include <algorithm>
#include <iostream>
#include <set>

namespace meniscus::apps {

App::App(std::string program, const std::string& description)
    : program_(std::move(program)), flags_(program_, description) {
  flags_.option("--out", "DIR", "Folder for the results (default: a new one in results/)",
                [this](const std::string& folder) { given_folder_ = folder; });
  flags_.flag("--overwrite", overwrites_, "Replace an earlier run's results");
  flags_.flag("--json", json_, "Print summary.json, and nothing else, on standard output");
  flags_.flag("--quiet", quiet_, "Print only warnings and errors");
}

void App::add_execution_flags(Execution& execution) {
  flags_.choice("--precision", execution.precision, precision_names(),
                "Floating-point precision (default double)");
  flags_.choice("--schedule", execution.schedule, schedule_names(),
                "Order of the work (default: fused on a CPU, node on a GPU)");
  add_distribution_flags();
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

int App::run(int argc, char** argv, const std::function<ExitStatus()>& body) {
  prepare_process_for_failed_writes();
  std::vector<std::string> arguments;
  kokkos_arguments_ = {program_};
  for (const std::string& argument : std::vector<std::string>(argv + 1, argv + argc)) {
    (argument.rfind("--kokkos-", 0) == 0 ? kokkos_arguments_ : arguments).push_back(argument);
  }
  const auto fail = [this](const std::string& message, ExitStatus status) {
    write_summary_of_failure(message);
    progress_.reset();
    if (is_first()) std::cerr << program_ + ": error: " + message + '\n';
    return status;
  };
  try {
    distribution_.communicator = job_.emplace().communicator();
    ExitStatus status = done;
    job_->run_together([&] { status = parse_and_run(arguments, body); });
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

ExitStatus App::parse_and_run(const std::vector<std::string>& arguments,
                              const std::function<ExitStatus()>& body) {
  job().require_same_version();
  const std::optional<std::string> help = flags_.parse(arguments);
  // These flags may differ between ranks. The case file and --set are among them because the case
  // reader compares the settings that result from them.
  const std::set<std::string> may_differ{"--schedule", "--gpu-aware-mpi", "--max-time",
                                         "--out",      "--overwrite",     "--json",
                                         "--quiet",    "--set",           "case"};
  Settings facts{{"the program", program_}};
  for (const auto& flag : flags_.given()) {
    if (may_differ.count(flag.first) == 0) facts.push_back(flag);
  }
  job().require_agreement(facts, "give every rank the same flags");
  if (!is_first()) std::tie(quiet_, json_) = std::pair(true, false);
  progress_.emplace(quiet_);
  if (!help) return body();
  if (is_first()) std::cout << *help;
  return done;
}

EarlierResults App::earlier_results() const {
  if (resumes_) return EarlierResults::resume;
  return overwrites_ ? EarlierResults::overwrite : EarlierResults::refuse;
}

void App::choose_folder(const std::string& name) {
  if (is_first() && overwrites_ && resumes_)
    throw InputError("--overwrite would remove what --resume needs: give one of them");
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

Settings App::settings() const {
  const std::set<std::string> left_out{"--max-time", "--out",    "--overwrite",    "--resume",
                                       "--json",     "--quiet",  "--set",          "case",
                                       "--weights",  "--blocks", "--gpu-aware-mpi"};
  Settings settings;
  for (const auto& flag : flags_.given()) {
    if (left_out.count(flag.first) == 0) settings.push_back(flag);
  }
  return settings;
}

void App::start(const std::string& name) {
  choose_folder(name);
  std::vector<char*> arguments;
  arguments.reserve(kokkos_arguments_.size() + 1);
  for (std::string& argument : kokkos_arguments_) arguments.push_back(argument.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  runtime_.emplace(count, arguments.data());
  if (count > 1) {
    throw InputError(fmt::format("Kokkos {} has no flag {}: see --kokkos-help",
                                 build_info().kokkos_version, arguments[1]));
  }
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

void App::write_csv(const std::string& file, const std::vector<Column>& columns) {
  folder().write_text(result(file).filename(), csv_text(columns));
}

std::string App::summary_text(Json results, const std::string& outcome) const {
  if (has_figures_) results.emplace("outcome", outcome);
  if (resumes_) results["changes"] = Json::parse(folder_.value().changes());
  const std::string members = results.dump(-1, ' ', false, Json::error_handler_t::replace);
  return summary_as_json(program_, job().size(), members, warnings_);
}

void App::write_summary(const Json& results) {
  if (!is_first()) return;
  const std::string text = summary_text(results, "done");
  if (folder_) folder_->write_text(ResultFolder::summary_file, text);
  results_so_far_.reset();
  announce_summary(text);
}

std::string App::summary_while_running(const Json& results) {
  return summary_text(results_so_far_.emplace(results), "running");
}

void App::begin_summary() {
  if (!results_so_far_)
    folder().write_text(ResultFolder::summary_file, summary_while_running(Json::object()));
}

void App::write_summary_of_failure(const std::string& message) {
  if (!results_so_far_) return;
  results_so_far_->update({{"outcome", "failed"}, {"error", message}});
  try {
    folder().write_text(ResultFolder::summary_file, summary_text(*results_so_far_, ""));
  } catch (const std::exception& second) {
    warn(second.what());  // it must not hide the first
  }
}

void App::announce_summary(const std::string& text) {
  if (has_figures_) {
    report(fmt::format("Results are in {0}; draw them with: meniscus-plot {0}",
                       folder().path().string()));
  }
  if (json_) std::cout << text << std::flush;
}

ExitStatus App::stop_early(Json results) {
  results.update({{"outcome", "stopped"}, {"stopped_early", true}});
  write_summary(results);
  return announce_early_stop();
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

void App::warn(const std::string& text) {
  if (std::count(warnings_.begin(), warnings_.end(), text) != 0) return;
  warnings_.push_back(text);
  if (!is_first()) return;
  progress_->clear();
  std::cerr << program_ + ": warning: " + text + '\n';
}

}  // namespace meniscus::apps
