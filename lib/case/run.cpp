#include <fmt/format.h>

#include <meniscus/analysis/heat.hpp>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/case/detail/folder/settings.hpp>
#include <meniscus/case/detail/history_columns.hpp>
#include <meniscus/case/run.hpp>
#include <meniscus/io/checkpoint.hpp>
#include <meniscus/models/heat/detail/heat_advice.hpp>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus {
namespace {

using namespace detail;

/// Sums over the lines of the history: all kinetic energy, and that of gas and of liquid too fast.
constexpr const char* energies_note = "kinetic_energies";
/// The history of a run that began in an earlier release goes on without the volumes.
constexpr const char* volumes_note = "has_volumes";

class CaseRun {
 public:
  CaseRun(const Case& input, const std::filesystem::path& folder, const RunOptions& options)
      : input_(input),
        options_(options),
        resumes_(options.earlier_results == EarlierResults::resume),
        folder_(folder, options.earlier_results, options.distribution.communicator, input.inputs),
        notes_(resumes_ ? parse_json(folder_.notes_to_resume(runner_name)) : Json()),
        simulation_(input.problem, input.execution, options.distribution),
        solver_(Solver::of(simulation_)) {}

  RunResult run() {
    prepare();
    RunControl control = options_.control;
    control.on_warning = [this](const std::string& text) { warn(text); };
    Recorder recorder(simulation_, folder_,
                      {runner_name, input_.output, [this] { return history_row(); },
                       [this] { return to_line(notes_); }, control,
                       [this] { return summary_with(Json::object()); }, free_settings_of(input_)});
    Outcome outcome = Outcome::running;
    try {
      recorder.begin(resumes_);
      outcome = advance(recorder);
      recorder.finish();
    } catch (const std::exception& error) {
      pass_on_added_warnings();
      announce(
          folder_.write_failure(error.what(), summary_with(Json::object()), control.on_warning));
      throw;
    }
    warn_of_speed();
    if (input_.problem.heat) warn_of_drift();
    announce(folder_.write_summary(outcome, summary_with(results_of_end(recorder.mlups()))));
    if (outcome == Outcome::not_steady) {
      throw RunError(
          fmt::format("no steady state after {} steps: raise {} and add --resume, or raise "
                      "run.tolerance",
                      simulation_.step(), input_.problem.units ? "run.time" : "run.steps"));
    }
    return {outcome == Outcome::stopped, simulation_.step(), warnings_};
  }

 private:
  void prepare() {
    const Ranks& ranks = solver_.ranks();
    check_run_parameters(ranks, input_, solver_.checked());
    require_agreement(ranks, {{"whether to resume", resumes_ ? "true" : "false"}},
                      "give every rank the same options");
    if (input_.steady)
      require_memory_for_copies(ranks, solver_.memory_plan(), history_of(*input_.steady));
    if (options_.on_start) options_.on_start(simulation_);
    if (resumes_) {
      if (input_.problem.heat && !notes_.contains("heat_names")) {
        throw InputError(
            "[heat] would change the columns of history.csv: start a new run instead, with the "
            "last field file as its initial.file");
      }
      require_same_units();
      resume();
    } else {
      notes_ = {{"mass_initial", measured().statistics().mass},
                {"track_drop", input_.output.track_drop},
                {signed_masks_note, true},
                {joined_masks_note, true},
                {volumes_note, true},
                {"names", names_in_history(solver_.checked())}};
      if (input_.problem.units) notes_["units"] = units_as_json();
      if (input_.problem.heat) {
        notes_[fill_density_note] = solver_.checked().ambient_density();
        notes_["heat_names"] = heat_names();
      }
    }
    // The warnings depend on how the run began, which only the checkpoint may have told.
    for (const std::string& warning : warnings_about(input_, solver_.checked())) warn(warning);
    pass_on_added_warnings();
    if (notes_["track_drop"] != input_.output.track_drop) {
      throw InputError(
          "output.track_drop would change the columns of history.csv: keep it as it was");
    }
    require_same_names();
    keep_start();
    if (input_.problem.units) find_symbols();
  }

  /// The checkpoint replaces the initial state, so a change to that would otherwise go unnoticed.
  void keep_start() {
    if (!solver_.ranks().is_first()) return;
    const NamedValues now = fixed_settings_of(input_, solver_.checked());
    if (!resumes_) notes_["initial"] = describe(input_, solver_.checked())["initial"];
    if (notes_.emplace("start", now).second) return;
    for (const Json& change : changes_between(notes_["start"], now, simulation_.step())) {
      const std::string key = change["key"];
      if (key == file_contents_key && (change["from"].is_null() || change["to"].is_null()))
        continue;
      const auto text = [](const Json& value) {
        return value.is_null() ? "not given" : to_line(value);
      };
      throw InputError(
          fmt::format("a resumed run cannot change {}, which was {} and is now {}{}: keep it as it "
                      "was, or start a new run",
                      key, text(change["from"]), text(change["to"]),
                      input_.problem.units ? ", in lattice units" : ""));
    }
  }

  /// The summary has the units of the history before the first line of this run is written.
  void find_symbols() {
    const Json notes = notes_;
    for (const auto& [name, value] : history_row())
      append_member(symbols_, name,
                    symbol_of(quantity_of_column(name), solver_.block().dimension()));
    notes_ = notes;
  }

  void resume() try {
    read_checkpoint(simulation_, folder_.path() / ResultFolder::checkpoint_file);
  } catch (const InputError& error) {
    const std::string message = error.what();
    if (!input_.problem.units || message.find("another problem") == std::string::npos) throw;
    throw InputError(
        message + ", with the last field file as initial.file. These values are in lattice units");
  }

  [[nodiscard]] Json units_as_json() const {
    return describe(solver_.checked(), input_.execution).value("units", Json());
  }

  /// The checkpoint is in lattice units, but the history and the field files are not.
  void require_same_units() const {
    if (is_same(notes_.value("units", Json()), units_as_json())) return;
    throw InputError(
        "the run began in other units: keep [units] and the case's highest speed as they were, "
        "or start a new run with the last field file as its initial.file");
  }

  [[nodiscard]] double unit_of_column(const std::string& name) const {
    return unit_of(quantity_of_column(name), input_.problem.units, solver_.block().dimension());
  }

  [[nodiscard]] Json heat_names() const {
    Json names = Json::array();
    for (const HeatFlow& flow : heat_flows(simulation_)) names.push_back(flow.name);
    return names;
  }

  void require_same_names() const {
    const auto require_same = [&](const char* note, const Json& now, const char* what,
                                  const char* hint) {
      const Json before = notes_.value(note, Json::array());
      if (now == before) return;
      throw InputError(
          fmt::format("{} are now {}, but history.csv has columns for {}: keep them as they were{}",
                      what, now.dump(), before.dump(), hint));
    };
    require_same("names", names_in_history(solver_.checked()), "the open sides and named solids",
                 "");
    if (!input_.problem.heat) return;
    require_same("heat_names", heat_names(), "the walls and sides that pass heat",
                 ". Give a wall heat_flux = 0 while it is turned off");
  }

  Outcome advance(Recorder& recorder) const {
    if (!input_.steady) return recorder.run_to(input_.steps) ? Outcome::done : Outcome::stopped;
    const std::optional<SteadyState> state = recorder.run_to_steady(input_.steps, *input_.steady);
    if (!state) return Outcome::stopped;
    return state->converged ? Outcome::done : Outcome::not_steady;
  }

  /// The summary and the history need the first and the last step alike.
  const Measurement& measured() {
    if (!measurement_ || measured_revision_ != solver_.revision()) measurement_.emplace(solver_);
    measured_revision_ = solver_.revision();
    return *measurement_;
  }

  HistoryRow history_row() {
    const int dimension = solver_.block().dimension();
    const Measurement& measurement = measured();
    const Statistics now = measurement.statistics();
    notes_["peak_speed"] = std::max(notes_.value("peak_speed", 0.0), now.max_speed);
    const FlowSums& sums = measurement.sums();
    notes_[energies_note] = moved(notes_.value(energies_note, Vector{}),
                                  {sums.twice_energy, sums.in_fast_gas, sums.in_fast_liquid}, 1);
    HistoryRow row;
    add_statistics(row, now, dimension);
    if (notes_.contains(volumes_note)) add_volumes(row, now);
    if (input_.output.track_drop) add_drop(row, measurement, dimension);
    require_same_names();
    if (solver_.checked().has_open_sides()) add_side_flows(row, simulation_, notes_["side_marks"]);
    add_loads(row, simulation_);
    if (input_.problem.heat) add_heat(row, simulation_, now, notes_["heat_marks"]);
    pass_on_added_warnings();
    for (auto& [name, value] : row) value *= unit_of_column(name);
    return row;
  }

  /// A thin jet or a brief burst, as of the vapour under a drop that lands, does not spoil a run.
  /// The speeds do if they hold much of the flow's energy.
  void warn_of_speed() {
    const auto [all, in_gas, in_liquid] = notes_.value(energies_note, Vector{});
    if (4 * (in_gas + in_liquid) <= all) return;
    const Phase phase = in_gas > in_liquid ? Phase::gas : Phase::liquid;
    if (const auto excess = excess_of_speed(solver_.checked(), phase, notes_["peak_speed"])) {
      warn(
          fmt::format("{:.0f}% of the run's kinetic energy was in fluid that moved too fast. The "
                      "speed peaked at {}",
                      100 * (in_gas + in_liquid) / all, *excess));
    }
  }

  /// Only the last state is judged, since a passing pressure wave does no harm.
  void warn_of_drift() {
    const Statistics end = measured().statistics();
    const CheckedProblem& checked = solver_.checked();
    const double pressure =
        checked.model().eos().scale() * solver_.control<HeatControl>().state().vapour_pressure;
    if (const auto drift = drift_warning(checked, {end.density_min, end.density_max}, pressure))
      warn(*drift);
    if (const auto cold = undershoot_warning(checked, end.temperature_min, pressure)) warn(*cold);
  }

  void pass_on_added_warnings() {
    for (const std::string& warning : solver_.added_warnings()) warn(warning);
  }

  void warn(const std::string& text) {
    if (std::find(warnings_.begin(), warnings_.end(), text) != warnings_.end()) return;
    warnings_.push_back(text);
    if (options_.control.on_warning) options_.control.on_warning(text);
  }

  [[nodiscard]] Summary summary_with(const Json& results) const {
    if (!solver_.ranks().is_first()) return {};
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - options_.start;
    Json summary = {{"case", input_.path.string()},
                    {"fluid_nodes", solver_.fluid_nodes()},
                    {"seconds", taken.count()},
                    {"parameters", describe(input_, solver_.checked())}};
    // This is null if the checkpoint does not tell how its run began.
    summary["parameters"]["initial"] = notes_.value("initial", Json());
    if (input_.problem.units) summary["history_units"] = symbols_;
    summary.update(results);
    return {runner_name, to_line(summary), warnings_};
  }

  void announce(const std::string& summary) const {
    if (options_.on_summary && !summary.empty()) options_.on_summary(summary);
  }

  [[nodiscard]] Json results_of_end(double mlups) {
    const Statistics end = measured().statistics();
    Json summary = {{"steps", simulation_.step()},
                    {"mass_initial", notes_.at("mass_initial")},
                    {"mass_final", end.mass},
                    {"liquid_volume", end.liquid_volume},
                    {"gas_volume", end.gas_volume},
                    {"density_min", end.density_min},
                    {"density_max", end.density_max},
                    {"max_speed", end.max_speed},
                    {"peak_speed", notes_.at("peak_speed")},
                    {"mlups", mlups},
                    {"blocks", describe_ranks(simulation_)}};
    if (input_.problem.heat) add_heat_results(summary, end);
    if (input_.problem.units) convert_to_si(summary);
    return summary;
  }

  void convert_to_si(Json& summary) const {
    for (const auto& [name, member] : summary.items()) {
      if (quantity_of_column(name) == Quantity::number) continue;
      // A number is a range of one value, and a table of heat flows is one of several.
      for (Json& value : member) value = value.get<double>() * unit_of_column(name);
    }
    summary["time"] =
        static_cast<double>(simulation_.step()) * input_.problem.units.value().time_step;
  }

  void add_heat_results(Json& summary, const Statistics& end) const {
    summary.update({{"energy", end.energy},
                    {"temperature_min", end.temperature_min},
                    {"temperature_max", end.temperature_max},
                    {"heat_flow", Json::object()},
                    {"heat_in", Json::object()}});
    for (const HeatFlow& flow : heat_flows(simulation_)) {
      append_member(summary["heat_flow"], flow.name, flow.heat_flow);
      append_member(summary["heat_in"], flow.name, flow.heat_in);
    }
  }

  const Case& input_;
  const RunOptions& options_;
  bool resumes_;
  ResultFolder folder_;
  Json notes_;
  Json symbols_ = {{"time", "s"}};  // of the units of the history
  Simulation simulation_;
  const Solver& solver_;
  std::optional<Measurement> measurement_;
  Index measured_revision_ = 0;
  std::vector<std::string> warnings_;
};

}  // namespace

RunResult run_case(const Case& input, const std::filesystem::path& folder,
                   const RunOptions& options) {
  return Ranks(options.distribution.communicator).together([&] {
    return CaseRun(input, folder, options).run();
  });
}

}  // namespace meniscus
