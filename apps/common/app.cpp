#include "common/app.hpp"

#include <csignal>
#include <iostream>
#include <meniscus/io/detail/hdf5.hpp>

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
    std::cerr << program_ + ": error: " + message + '\n';
    return status;
  };
  try {
    if (!flags_.parse(arguments)) return done;
    progress_.emplace(quiet_);
    return body();
  } catch (const InputError& error) {
    return fail(error.what(), bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory: use a smaller grid", run_failed);
  } catch (const std::exception& error) {
    return fail(error.what(), run_failed);
  }
}

void App::start(const std::string& name) {
  folder_ = choose_folder(folder_choice_, name);
  std::vector<char*> arguments;
  for (std::string& argument : kokkos_arguments_) arguments.push_back(argument.data());
  int count = static_cast<int>(arguments.size());
  arguments.push_back(nullptr);
  runtime_.emplace(count, arguments.data());
  if (count > 1) {
    throw InputError(fmt::format("Kokkos {} has no flag {}: see --kokkos-help",
                                 build_info().kokkos_version, arguments[1]));
  }
}

void App::start_without_backend() {
  has_figures_ = false;
  if (folder_choice_.given) folder_ = choose_folder(folder_choice_, "");
}

Simulation App::simulate(const Problem& problem, const Execution& execution) {
  Simulation simulation(problem, execution);
  for (const std::string& warning : simulation.warnings()) warn(warning);
  return simulation;
}

std::filesystem::path App::result(const std::string& file) {
  if (!folder_is_ready_) prepare_folder(folder_, folder_choice_);
  folder_is_ready_ = true;
  return folder_ / file;
}

void App::write_csv(const std::string& file, const std::vector<detail::Column>& columns) {
  detail::write_csv(result(file), columns);
}

void App::write_summary(const Json& results) {
  Json summary = {{"program", program_}};
  summary.update(detail::describe_build());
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
  if (!warnings_.insert(text).second) return;
  progress_->clear();
  std::cerr << program_ + ": warning: " + text + '\n';
}

}  // namespace meniscus::apps
