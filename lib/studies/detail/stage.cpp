#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/studies/detail/stage.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail::studies {
namespace {

/// Whether every number has kept within a relative tolerance for the last quarter of the samples.
/// The state's own residual is no substitute: mass creeps between pores that are not connected, so
/// it may stall long after the flow is steady.
bool is_level(const std::vector<std::vector<double>>& samples, double tolerance) {
  const std::size_t count = std::max<std::size_t>(4, samples.size() / 4);
  if (samples.size() < count) return false;
  const std::vector<double>& last = samples.back();
  for (std::size_t i = samples.size() - count; i < samples.size(); ++i) {
    for (std::size_t k = 0; k < last.size(); ++k) {
      if (!(std::abs(samples[i][k] - last[k]) <= tolerance * std::abs(last[k]))) return false;
    }
  }
  return true;
}

RecorderOptions recording_of(Study& study, const std::function<HistoryRow()>& history,
                             const std::function<Json()>& results,
                             const std::function<bool()>& has_settled) {
  RecorderOptions options{study.program, study.writes ? study.input.output : OutputPlan{0}};
  options.history = [&study, history] {
    HistoryRow row = history();
    for (auto& [name, value] : row) value *= study.unit_of(name);
    return row;
  };
  options.notes = [&study] { return to_line(study.notes); };
  options.control.on_progress = study.options.control.on_progress;
  options.control.should_stop = [&has_settled, &asked = study.options.control.should_stop] {
    return (has_settled && has_settled()) || (asked && asked());
  };
  options.control.on_warning = [&study](const std::string& text) { study.warn(text); };
  options.summary = [&study, results] { return study.summary_of(results()); };
  options.settings = study.settings;
  return options;
}

}  // namespace

Stage::Stage(Study& study, Simulation& simulation, bool from_checkpoint,
             const std::function<HistoryRow()>& history, const std::function<Json()>& results)
    : study_(study),
      simulation_(simulation),
      recorder_(simulation, study.folder, recording_of(study, history, results, has_settled_)) {
  if (study.options.on_start) study.options.on_start(simulation);
  if (from_checkpoint)
    read_checkpoint(simulation, study.folder.path() / ResultFolder::checkpoint_file);
  if (study.writes) recorder_.begin(from_checkpoint);
}

void Stage::finish(Outcome outcome) {
  if (!study_.writes) return;
  if (outcome == Outcome::stopped) return recorder_.finish();
  // The notes now count this state as done, so a resumed run would not come back to its outputs.
  recorder_.write_outputs();
  recorder_.write_checkpoint();
}

Outcome Stage::settle(Index last_step, const porous::PermeabilityOptions& search,
                      const std::function<std::vector<double>()>& measure) {
  std::vector<std::vector<double>> samples;
  has_settled_ = [&] {
    samples.push_back(measure());
    return is_level(samples, search.tolerance);
  };
  SteadyStateOptions options;
  if (study_.input.steady) options.accelerate = study_.input.steady->accelerate;
  // In an interval, sound crosses much of the domain.
  const std::vector<Index>& size = simulation_.problem().domain.size;
  options.interval = std::max<Index>(100, *std::max_element(size.begin(), size.end()));
  options.warm_up = 0;
  std::optional<SteadyState> state;
  for (auto history = static_cast<int>(search.history);; history /= 2) {
    options.accelerate = options.accelerate && history > 0;
    options.history = std::max(1, history);
    try {
      state = recorder_.run_to_steady(last_step, options);
      break;
    } catch (const InputError&) {
      // The options are valid, so before any step it is the memory that was refused.
      if (!options.accelerate || !samples.empty()) throw;
      study_.warn(
          "the acceleration does not fit into memory, and has been cut down: use more machines, "
          "or give a lower --history");
    }
  }
  has_settled_ = nullptr;
  if (is_level(samples, search.tolerance) || (state && state->converged)) return Outcome::done;
  return state ? Outcome::not_steady : Outcome::stopped;
}

void check_search(const porous::PermeabilityOptions& search) {
  if (!(search.tolerance > 0 && search.tolerance < 1))
    throw InputError(
        fmt::format("--tolerance is {}: give a share, such as 1e-4", search.tolerance));
  if (search.history < 0 || search.history > 100)
    throw InputError(fmt::format("--history is {}: give 0 to 100", search.history));
}

}  // namespace meniscus::detail::studies
