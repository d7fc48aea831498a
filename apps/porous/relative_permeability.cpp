#include "commands.hpp"
#include "darcy_flow.hpp"
#include "sample.hpp"
#include "two_phase_flow.hpp"

namespace meniscus::apps {
namespace {

struct FlowFlags {
  explicit FlowFlags(App& app) : search(app, 1e-4) {
    app.flags().option("--saturations", saturations, "The liquid's shares of the connected pores");
    app.flags().option("--capillary-number", capillary_number,
                       "Viscosity times pore speed over surface tension, of the liquid alone "
                       "(default: 1e-3, or less if the gas would be fast)");
    add_wetting_flag(app, wetting);
  }

  void check() const {
    search.check();
    for (const double saturation : saturations) {
      if (saturation < 0 || saturation > 1)
        throw InputError(fmt::format("--saturations has {}: give shares from 0 to 1", saturation));
    }
    if (!(capillary_number.value_or(1) > 0))
      throw InputError("--capillary-number is not above 0: give one such as 1e-3");
  }

  Search search;
  std::vector<double> saturations{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
  std::optional<double> capillary_number;
  std::optional<Phase> wetting;
};

HistoryRow history_of(const PhaseFlows& flows) {
  return {{"saturation", flows.saturation},
          {"liquid_permeability", flows.liquid},
          {"gas_permeability", flows.gas}};
}

/// Finds the permeability with one phase, and then runs both phases at each saturation.
class RelativeCurves {
 public:
  RelativeCurves(Study& study, const FlowFlags& given)
      : study_(study),
        app_(study.app()),
        notes_(study.notes()),
        given_(given),
        phases_(study.sample(), given.wetting),
        sample_{periodic_sample(study.sample(), study.axis()), study.axis(), {}, {}} {
    study.fix_setting("--saturations", given.saturations);
    study.fix_setting("--capillary-number", or_null(given.capillary_number));
    study.fix_setting("the phases", phases_.describe().at("wetting_phase"));
    if (!notes_.contains("points")) notes_["points"] = Json::array();
  }

  ExitStatus run() {
    bool goes_on = find_permeability();
    while (goes_on && notes_["points"].size() < given_.saturations.size())
      goes_on = run_next_point();
    study_.write_curve(notes_["points"]);
    if (!goes_on) return app_.stop_early(summary("stopped"));
    warn_of_doubts();
    app_.write_summary(summary("done"));
    return done;
  }

 private:
  [[nodiscard]] double permeability() const { return notes_.at("permeability"); }

  Stage begin_stage(Simulation& simulation, bool from_checkpoint,
                    const std::function<PhaseFlows()>& measure) {
    return {study_, simulation, from_checkpoint, [measure] { return history_of(measure()); },
            [this] { return summary("running"); }};
  }

  Stage begin_one_phase(DarcyFlow& flow) {
    return begin_stage(flow.simulation(), app_.resumes(), [&flow] {
      return PhaseFlows{1, flow.permeability(), 0};
    });
  }

  /// Returns false if the user has stopped the run.
  bool find_permeability() {
    DarcyFlow flow(study_);
    if (!flow.has_path()) throw InputError(study_.no_path_text());
    const NodeGrid& grid = flow.grid();
    sample_.connected = flow.connected();
    sample_.wall_distances = grid.wall_distances(flow.pores());
    porosities_ = flow.porosities();
    phases_.check_resolution(app_, grid.hydraulic_radius(flow.connected(), flow.pores()));
    if (notes_.contains("permeability")) {
      return_to_last_point(flow);
      return true;
    }

    Stage stage = begin_one_phase(flow);
    const Outcome outcome = flow.settle(stage, given_.search);
    if (outcome == Outcome::steady)
      notes_.update({{"permeability", flow.permeability()}, {"step", flow.simulation().step()}});
    stage.finish(outcome);
    if (outcome == Outcome::not_steady) throw RunError(flow.not_steady_text());
    if (outcome == Outcome::steady)
      app_.report("permeability " + study_.text_of(permeability(), Quantity::area, 5));
    return outcome == Outcome::steady;
  }

  /// Between two points nothing is taken from the checkpoint but its notes. It is taken up all the
  /// same, since that refuses another sample or fluid, and rolls the folder back.
  void return_to_last_point(DarcyFlow& one_phase) {
    if (notes_.contains("sums")) return;  // a point has begun, and will do this
    const std::size_t points = notes_["points"].size();
    if (points == 0) {
      begin_one_phase(one_phase).finish(Outcome::steady);
      return;
    }
    TwoPhaseFlow last(study_, sample_, phases_, given_.saturations[points - 1], force());
    begin_stage(last.simulation(), true, [&] { return last.measure(); }).finish(Outcome::steady);
  }

  [[nodiscard]] double capillary_number() const {
    constexpr double fastest_gas = 0.005;
    return given_.capillary_number.value_or(std::min(
        1e-3, fastest_gas * phases_.dynamic_viscosity(Phase::gas) / phases_.surface_tension()));
  }

  /// The mean speed in the pores, if they were full of liquid.
  [[nodiscard]] double pore_speed() const {
    return capillary_number() * phases_.surface_tension() /
           phases_.dynamic_viscosity(Phase::liquid);
  }

  [[nodiscard]] double force() const {
    return capillary_number() * phases_.surface_tension() *
           porosities_.at("connected_porosity").get<double>() / permeability();
  }

  /// Returns false if the user has stopped the run.
  bool run_next_point() {
    const std::size_t index = notes_["points"].size();
    const double saturation = given_.saturations[index];
    TwoPhaseFlow flow(study_, sample_, phases_, saturation, force());
    // The steps are numbered on, so that all points share one history and one series of fields.
    const Index first_step = notes_["step"].get<Index>() + 1;
    set_step(flow.simulation(), first_step);
    const bool is_begun = notes_.contains("sums");
    if (!is_begun) notes_["sums"] = std::vector<double>(4);
    Stage stage = begin_stage(flow.simulation(), is_begun, [&] { return flow.measure(); });
    study_.write_curve(notes_["points"]);
    stage.describe(fmt::format("point {} of {}, saturation {}", index + 1,
                               given_.saturations.size(), saturation),
                   static_cast<double>(index) / static_cast<double>(given_.saturations.size()));
    const Outcome outcome = follow(stage, flow, first_step);
    if (outcome != Outcome::stopped) add_point(flow, outcome == Outcome::steady);
    stage.finish(outcome);
    return outcome != Outcome::stopped;
  }

  /// Takes plain steps while the interfaces move, since the acceleration could carry them to a
  /// state that the flow would never reach. The second half of the steps is summed for a mean.
  Outcome follow(Stage& stage, TwoPhaseFlow& flow, Index first_step) {
    constexpr Index window = 500;
    const Index steps = study_.input().steps;
    const Simulation& simulation = flow.simulation();
    while (simulation.step() < first_step + steps) {
      if (flow.interface_travel() < 0.01 * pore_speed() * window) {
        notes_["sums"] = std::vector<double>(4);
        return stage.settle(first_step + steps, given_.search, [&] {
          const PhaseFlows now = flow.measure();
          return std::vector{now.liquid, now.gas};
        });
      }
      const Index taken = std::min(steps, ((simulation.step() - first_step) / window + 1) * window);
      if (!stage.run_to(first_step + taken)) return Outcome::stopped;
      if (2 * taken <= steps) continue;
      const PhaseFlows now = flow.measure();
      const std::vector<double> sums = notes_["sums"];
      notes_["sums"] = {sums[0] + now.saturation, sums[1] + now.liquid, sums[2] + now.gas,
                        sums[3] + 1};
    }
    return Outcome::not_steady;
  }

  void add_point(TwoPhaseFlow& flow, bool is_steady) {
    const std::vector<double> sums = notes_["sums"];
    const PhaseFlows flows =
        sums[3] == 0 ? flow.measure()
                     : PhaseFlows{sums[0] / sums[3], sums[1] / sums[3], sums[2] / sums[3]};
    const Simulation& simulation = flow.simulation();
    notes_.erase("sums");
    notes_["step"] = simulation.step();
    notes_["parameters"] = describe(simulation);
    const bool has_gas_path = flow.is_connected(Phase::gas);
    notes_["points"].push_back({{"saturation", flows.saturation},
                                {"liquid", flows.liquid / permeability()},
                                {"gas", flows.gas / permeability()},
                                {"liquid_connected", flow.is_connected(Phase::liquid)},
                                {"gas_connected", has_gas_path},
                                {"steady", is_steady},
                                {"max_speed", statistics(simulation).max_speed},
                                {"step", simulation.step()}});
    app_.report(
        fmt::format("liquid saturation {:.3f}  relative permeability of liquid {:.4f}, of "
                    "gas {:.4f}{}",
                    flows.saturation, flows.liquid / permeability(), flows.gas / permeability(),
                    is_steady ? "" : "  (not steady)"));
  }

  void warn_of_doubts() {
    std::vector<double> unsteady, trapped, fast;
    for (const Json& point : notes_["points"]) {
      const double saturation = point["saturation"];
      if (point["steady"] == false) unsteady.push_back(saturation);
      if (point["max_speed"] > 0.05) fast.push_back(saturation);
      if ((point["gas_connected"] == false && saturation < 0.999) ||
          (point["liquid_connected"] == false && saturation > 0.001))
        trapped.push_back(saturation);
    }
    const auto warn = [&](const std::vector<double>& saturations, const char* text) {
      if (saturations.empty()) return;
      app_.warn(fmt::format("at the saturations {:.2f} {}", fmt::join(saturations, ", "), text));
    };
    warn(unsteady,
         "the flow did not become steady: see whether history.csv levels off, and if not raise "
         "run.steps, which is the most for each saturation");
    warn(trapped,
         "a phase has no path of its own, and flows by evaporating and condensing, as oil or air "
         "would not: see \"One substance\" in docs/porous.md");
    warn(fast, "the flow is too fast for Darcy's law: lower --capillary-number");
  }

  [[nodiscard]] Json summary(const std::string& outcome) const {
    Json summary = study_.summary();
    summary.update(porosities_);
    summary.update(phases_.describe());
    summary.update({{"outcome", outcome}, {"points", notes_["points"]}});
    if (!notes_.contains("permeability")) return study_.in_case_units(summary);
    summary.update({{"permeability", permeability()},
                    {"capillary_number", capillary_number()},
                    {"force", force()},
                    {"steps", notes_["step"]},
                    {"parameters", notes_.value("parameters", Json())}});
    return study_.in_case_units(summary);
  }

  Study& study_;
  App& app_;
  Json& notes_;
  const FlowFlags& given_;
  Phases phases_;
  FlowSample sample_;
  Json porosities_;
};

}  // namespace

int relative_permeability_command(int argc, char** argv) {
  Study study("relative-permeability",
              "Drives liquid and vapour together through the solids of a case, at each of several "
              "saturations. run.steps is the most steps to take at each.");
  const FlowFlags given(study.app());
  return study.run(argc, argv, [&] {
    given.check();
    study.app().folder().require_free(Study::curve_file);
    return RelativeCurves(study, given).run();
  });
}

}  // namespace meniscus::apps
