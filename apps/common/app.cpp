#include "common/app.hpp"

#include <csignal>
#include <iostream>
#include <meniscus/io/detail/hdf5.hpp>
#include <meniscus/model/detail/same_problem.hpp>

namespace meniscus::apps {

App::App(std::string program, const std::string& description)
    : program_(std::move(program)), flags_(program_, description) {
  flags_.option("--out", "DIR", "Folder for the results (default: a new one in results/)",
                [this](const std::string& folder) { folder_choice_.given = folder; });
  flags_.flag("--overwrite", folder_choice_.overwrite, "Replace an earlier run's results");
  flags_.flag("--json", json_, "Print summary.json, and nothing else, on standard output");
  flags_.flag("--quiet", quiet_, "Print only warnings and errors");
}

void App::add_execution_flags(Execution& execution) {
  flags_.choice("--precision", execution.precision, detail::precision_names(),
                "Floating-point precision (default double)");
  flags_.choice("--schedule", execution.schedule, detail::schedule_names(),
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
  flags_.flag("--resume", folder_choice_.resume, "Go on from the checkpoint in the result folder");
}

int App::run(int argc, char** argv, const std::function<ExitStatus()>& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit then fails the write, which is reported
  detail::keep_hdf5_from_closing_at_exit();
  std::vector<std::string> arguments;
  kokkos_arguments_ = {program_};
  for (const std::string& argument : std::vector<std::string>(argv + 1, argv + argc)) {
    (argument.rfind("--kokkos-", 0) == 0 ? kokkos_arguments_ : arguments).push_back(argument);
  }
  const auto fail = [this](const std::string& message, ExitStatus status) {
    progress_.reset();
    if (ranks_.is_first()) std::cerr << program_ + ": error: " + message + '\n';
    return status;
  };
  try {
    distribution_.communicator = launch_.emplace().communicator();
    ranks_ = detail::Ranks(distribution_.communicator);
    return ranks_.together([&] { return parse_and_run(arguments, body); });
  } catch (const detail::UnsharedError& error) {
    std::cerr << program_ + ": error: " + error.what() + '\n';
    detail::abort_mpi(run_failed);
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
  detail::require_same_version(ranks_);
  const std::optional<std::string> help = flags_.parse(arguments);
  // The case reader compares what the case file and --set come to.
  const std::set<std::string> may_differ{"--schedule", "--gpu-aware-mpi", "--max-time",
                                         "--out",      "--overwrite",     "--json",
                                         "--quiet",    "--set",           "case"};
  detail::Facts facts{{"the program", program_}};
  for (const auto& flag : flags_.given()) {
    if (may_differ.count(flag.first) == 0) facts.push_back(flag);
  }
  require_agreement(ranks_, facts, "give every rank the same flags");
  if (!ranks_.is_first()) std::tie(quiet_, json_) = std::pair(true, false);
  progress_.emplace(quiet_);
  if (!help) return body();
  if (ranks_.is_first()) std::cout << *help;
  return done;
}

void App::choose_folder(const std::string& name) {
  if (ranks_.is_first()) folder_ = apps::choose_folder(folder_choice_, name);
  if (ranks_.alone()) return;
  // The other ranks may have another working folder.
  const std::string path = ranks_.broadcast(std::filesystem::current_path() / folder_);
  if (!ranks_.is_first()) folder_ = path;
}

void App::start(const std::string& name) {
  choose_folder(name);
  share_machine(ranks_, kokkos_arguments_);
  std::vector<char*> arguments;
  for (std::string& argument : kokkos_arguments_) arguments.push_back(argument.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  runtime_.emplace(count, arguments.data());
  if (count > 1) {
    throw InputError(fmt::format("Kokkos {} has no flag {}: see --kokkos-help",
                                 build_info().kokkos_version, arguments[1]));
  }
  const std::string idle_cores = idle_cores_warning(ranks_, kokkos_arguments_);
  if (!idle_cores.empty()) warn(idle_cores);
}

void App::start_without_backend() {
  has_figures_ = false;
  if (ranks_.any(ranks_.is_first() && folder_choice_.given)) choose_folder("");
}

Simulation App::simulate(const Problem& problem, const Execution& execution) {
  Simulation simulation(problem, execution, distribution_);
  for (const std::string& warning : simulation.warnings()) warn(warning);
  return simulation;
}

std::filesystem::path App::result(const std::string& file) {
  if (!folder_is_ready_ && ranks_.is_first()) prepare_folder(folder_, folder_choice_);
  folder_is_ready_ = true;
  return folder_ / file;
}

void App::write_csv(const std::string& file, const std::vector<Column>& columns) {
  if (ranks_.is_first()) apps::write_csv(result(file), columns);
}

void App::write_summary(const Json& results) {
  if (!ranks_.is_first()) return;
  Json summary = {{"program", program_}};
  summary.update(detail::describe_build());
  summary["ranks"] = ranks_.count();
  summary.update(results);
  summary["warnings"] = warnings_;
  const std::string text = detail::to_text(summary);
  if (!folder_.empty()) detail::write_text_file(result("summary.json"), text);
  if (has_figures_)
    report(fmt::format("Results are in {0}; draw them with: meniscus-plot {0}", folder_.string()));
  if (json_) std::cout << text << std::flush;
}

void App::write_summary_of_failure(const Json& results) {
  try {
    write_summary(results);
  } catch (const RunError& error) {
    warn(error.what());
  }
}

ExitStatus App::stop_early(Json results) {
  results["stopped_early"] = true;
  write_summary(results);
  if (!ranks_.is_first()) return stopped_early;
  progress_->clear();
  std::cerr << fmt::format("{}: stopped early with a checkpoint; to go on, add --resume --out {}\n",
                           program_, folder_.string());
  return stopped_early;
}

void App::report(const std::string& text) {
  progress_->clear();
  if (!json_ && !quiet_) std::cout << text << std::endl;
}

void App::warn(const std::string& text) {
  if (!warnings_.insert(text).second || !ranks_.is_first()) return;
  progress_->clear();
  std::cerr << program_ + ": warning: " + text + '\n';
}

}  // namespace meniscus::apps
