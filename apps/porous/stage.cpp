#include "stage.hpp"

#include <algorithm>

namespace meniscus::apps {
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

SteadyStateOptions options_for(const Case& input, const Simulation& simulation) {
  SteadyStateOptions options;
  if (input.steady) options.accelerate = input.steady->accelerate;
  // In an interval, sound crosses much of the domain.
  const std::vector<Index>& size = simulation.problem().domain.size;
  options.interval = std::max<Index>(100, *std::max_element(size.begin(), size.end()));
  options.warm_up = 0;
  return options;
}

}  // namespace

Search::Search(App& app, double default_tolerance) : tolerance(default_tolerance) {
  app.flags().option("--tolerance", tolerance, "Relative change at which a result is steady");
  app.flags().option("--history", history,
                     "Intervals that the acceleration remembers, each in two copies of the state");
}

void Search::check() const {
  if (!(tolerance > 0 && tolerance < 1))
    throw InputError(fmt::format("--tolerance is {}: give a share, such as 1e-4", tolerance));
  if (history < 0 || history > 100)
    throw InputError(fmt::format("--history is {}: give 0 to 100", history));
}

Stage::Stage(Study& study, Simulation& simulation, bool from_checkpoint,
             std::function<HistoryRow()> history, std::function<Json()> summary)
    : study_(study),
      simulation_(simulation),
      recorder_(simulation, study.app().folder(),
                {study.app().program(), study.input().output,
                 [&study, row = std::move(history)] { return study.in_case_units(row()); },
                 [&study] { return study.notes().dump(); }, control(),
                 [&study, so_far = std::move(summary)] {
                   return study.app().summary_while_running(so_far());
                 },
                 study.settings()}) {
  if (from_checkpoint)
    read_checkpoint(simulation, study.app().folder().path() / ResultFolder::checkpoint_file);
  StopRequest::catch_signals();
  recorder_.begin(from_checkpoint);
}

void Stage::finish(Outcome outcome) {
  // The notes now count this state as done, so a resumed run would not come back to it.
  if (outcome != Outcome::stopped) recorder_.write_outputs();
  recorder_.finish();
}

void Stage::describe(std::string text, std::optional<double> done) {
  text_ = std::move(text);
  done_ = done;
}

RunControl Stage::control() {
  RunControl control = study_.stop().control();
  control.should_stop = [this] {
    return (has_settled_ && has_settled_()) || study_.stop().is_made();
  };
  control.on_progress = [this, shown = Index{0}](const RunProgress& now) mutable {
    Progress& progress = study_.app().progress();
    if (now.step != now.first_step) progress.count(now.step - shown, now.fluid_nodes);
    progress.show(fmt::format("step {}, {}", now.step, text_), done_);
    shown = now.step;
  };
  return control;
}

Outcome Stage::settle(Index last_step, const Search& search, const Measure& measure) {
  std::vector<std::vector<double>> samples;
  has_settled_ = [&] {
    samples.push_back(measure());
    return is_level(samples, search.tolerance);
  };
  SteadyStateOptions options = options_for(study_.input(), simulation_);
  std::optional<SteadyState> state;
  for (auto history = static_cast<int>(search.history);; history /= 2) {
    options.accelerate = options.accelerate && history > 0;
    options.history = std::max(1, history);
    try {
      state = recorder_.run_to_steady(last_step, options);
      break;
    } catch (const InputError&) {
      // The options are valid, so it is the memory that was refused, before any step.
      if (!options.accelerate) throw;
      study_.app().warn(
          "the acceleration does not fit into memory, and has been cut down: use more machines, "
          "or give a lower --history");
    }
  }
  has_settled_ = nullptr;
  if (is_level(samples, search.tolerance) || (state && state->converged)) return Outcome::steady;
  return state ? Outcome::not_steady : Outcome::stopped;
}

}  // namespace meniscus::apps
