#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/studies/detail/darcy_flow.hpp>
#include <meniscus/studies/detail/sample.hpp>
#include <meniscus/studies/detail/two_phase_flow.hpp>

namespace meniscus {
namespace detail::studies {
namespace {

using FlowOptions = porous::RelativePermeabilityOptions;

/// Finds the permeability with one phase, and then runs both phases at each saturation.
class RelativeCurves {
 public:
  RelativeCurves(Study& study, const FlowOptions& given)
      : study_(study),
        notes_(study.notes),
        given_(given),
        phases_(study.sample, given.wetting_phase) {
    check_search(given);
    for (const double saturation : given.saturations) {
      if (!(saturation >= 0 && saturation <= 1))
        throw InputError(fmt::format("--saturations has {}: give shares from 0 to 1", saturation));
    }
    if (!(given.capillary_number.value_or(1) > 0))
      throw InputError("--capillary-number is not above 0: give one such as 1e-3");
    study.begin_curve();
    study.fix_setting("--saturations", given.saturations);
    study.fix_setting("--capillary-number",
                      given.capillary_number ? Json(*given.capillary_number) : Json());
    study.fix_setting("the phases", phases_.describe().at("wetting_phase"));
  }

  porous::RelativePermeability run() {
    bool goes_on = find_permeability();
    while (goes_on && notes_["points"].size() < given_.saturations.size())
      goes_on = run_next_point();
    study_.write_curve();
    if (goes_on) warn_of_doubts();
    porous::RelativePermeability curves{
        study_.finish(goes_on ? Outcome::done : Outcome::stopped, results())};
    if (notes_.contains("permeability"))
      curves.permeability = permeability() * study_.unit_of("permeability");
    for (const Json& x : notes_["points"]) {
      curves.points.push_back({x["saturation"], x["liquid"], x["gas"], x["liquid_connected"],
                               x["gas_connected"], x["steady"], x["step"]});
    }
    return curves;
  }

 private:
  [[nodiscard]] double permeability() const { return notes_.at("permeability"); }

  Stage begin_stage(Simulation& simulation, bool from_checkpoint,
                    const std::function<PhaseFlows()>& measure) {
    const auto history = [measure] {
      const auto [saturation, liquid, gas] = measure();
      return HistoryRow{
          {"saturation", saturation}, {"liquid_permeability", liquid}, {"gas_permeability", gas}};
    };
    return {study_, simulation, from_checkpoint, history, [this] { return results(); }};
  }

  Stage begin_one_phase(DarcyFlow& flow) {
    return begin_stage(flow.simulation, study_.resumes, [&flow] {
      return PhaseFlows{1, flow.permeability(), 0};
    });
  }

  /// Returns false if the user has stopped the run.
  bool find_permeability() {
    DarcyFlow flow(study_);
    if (flow.connected_porosity == 0) throw InputError(study_.no_path_text());
    sample_ = {periodic_sample(study_.sample, study_.axis), flow.space, flow.connected,
               flow.space.wall_distances(flow.pores)};
    porosities_ = flow.porosities();
    phases_.check_resolution(study_, flow.radius);
    if (notes_.contains("permeability")) {
      return_to_last_point(flow);
      return true;
    }

    Stage stage = begin_one_phase(flow);
    const Outcome outcome = flow.settle(stage, given_);
    if (outcome == Outcome::done)
      notes_.update({{"permeability", flow.permeability()}, {"step", flow.simulation.step()}});
    stage.finish(outcome);
    if (outcome == Outcome::not_steady) throw RunError(flow.not_steady_text());
    if (outcome == Outcome::done)
      study_.report("permeability " + study_.words.amount(permeability(), Quantity::area, ".5g"));
    return outcome == Outcome::done;
  }

  /// Between two points nothing is taken from the checkpoint but its notes. It is taken up all the
  /// same, since that refuses another sample or fluid, and rolls the folder back.
  void return_to_last_point(DarcyFlow& one_phase) {
    if (notes_.contains("sums")) return;  // a point has begun, and will do this
    const std::size_t points = notes_["points"].size();
    if (points == 0) {
      begin_one_phase(one_phase).finish(Outcome::done);
      return;
    }
    TwoPhaseFlow last(study_, sample_.value(), phases_, given_.saturations[points - 1], force());
    begin_stage(last.simulation, true, [&] { return last.measure(); }).finish(Outcome::done);
  }

  [[nodiscard]] double capillary_number() const {
    constexpr double fastest_gas = 0.005;
    return given_.capillary_number.value_or(std::min(
        1e-3, fastest_gas * phases_.dynamic_viscosity(Phase::gas) / phases_.fluid.surface_tension));
  }

  /// The mean speed in the pores, if they were full of liquid.
  [[nodiscard]] double pore_speed() const {
    return capillary_number() * phases_.fluid.surface_tension /
           phases_.dynamic_viscosity(Phase::liquid);
  }

  [[nodiscard]] double force() const {
    return capillary_number() * phases_.fluid.surface_tension *
           porosities_.at("connected_porosity").get<double>() / permeability();
  }

  /// Returns false if the user has stopped the run.
  bool run_next_point() {
    const std::size_t index = notes_["points"].size();
    const double saturation = given_.saturations[index];
    TwoPhaseFlow flow(study_, sample_.value(), phases_, saturation, force());
    // The steps are numbered on, so that all points share one history and one series of fields.
    const Index first_step = notes_["step"].get<Index>() + 1;
    set_step(flow.simulation, first_step);
    const bool is_begun = notes_.contains("sums");
    if (!is_begun) notes_["sums"] = std::vector<double>(4);
    Stage stage = begin_stage(flow.simulation, is_begun, [&] { return flow.measure(); });
    study_.write_curve();
    study_.show_status(fmt::format("point {} of {}, saturation {}", index + 1,
                                   given_.saturations.size(), saturation),
                       static_cast<double>(index) / static_cast<double>(given_.saturations.size()));
    const Outcome outcome = follow(stage, flow, first_step);
    if (outcome != Outcome::stopped) add_point(flow, outcome == Outcome::done);
    stage.finish(outcome);
    return outcome != Outcome::stopped;
  }

  /// Takes plain steps while the interfaces move, since the acceleration could carry them to a
  /// state that the flow would never reach. The second half of the steps is summed for a mean.
  Outcome follow(Stage& stage, TwoPhaseFlow& flow, Index first_step) {
    constexpr Index window = 500;
    const Index steps = study_.input.steps;
    const Simulation& simulation = flow.simulation;
    while (simulation.step() < first_step + steps) {
      if (flow.interface_travel() < 0.01 * pore_speed() * window) {
        notes_["sums"] = std::vector<double>(4);
        return stage.settle(first_step + steps, given_, [&] {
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
    const Simulation& simulation = flow.simulation;
    notes_.erase("sums");
    notes_["step"] = simulation.step();
    notes_["parameters"] = parameters_in(simulation);
    notes_["points"].push_back({{"saturation", flows.saturation},
                                {"liquid", flows.liquid / permeability()},
                                {"gas", flows.gas / permeability()},
                                {"liquid_connected", flow.is_connected(Phase::liquid)},
                                {"gas_connected", flow.is_connected(Phase::gas)},
                                {"steady", is_steady},
                                {"max_speed", statistics(simulation).max_speed},
                                {"step", simulation.step()}});
    study_.report(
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
      study_.warn(fmt::format("at the saturations {:.2f} {}", fmt::join(saturations, ", "), text));
    };
    warn(unsteady,
         "the flow did not become steady: see whether history.csv levels off, and if not raise "
         "run.steps, which is the most for each saturation");
    warn(trapped,
         "a phase has no path of its own, and flows by evaporating and condensing, as oil or air "
         "would not: see \"One substance\" in docs/porous.md");
    warn(fast, "the flow is too fast for Darcy's law: lower --capillary-number");
  }

  [[nodiscard]] Json results() const {
    Json results = porosities_;
    results.update(phases_.describe());
    results["points"] = notes_["points"];
    if (!notes_.contains("permeability")) return results;
    results.update({{"permeability", permeability()},
                    {"capillary_number", capillary_number()},
                    {"force", force()},
                    {"steps", notes_["step"]},
                    {"parameters", notes_.value("parameters", Json())}});
    return results;
  }

  Study& study_;
  Json& notes_;
  const FlowOptions& given_;
  Phases phases_;
  std::optional<FlowSample> sample_;
  Json porosities_;
};

}  // namespace
}  // namespace detail::studies

porous::RelativePermeability porous::relative_permeability(
    const Case& input, const RelativePermeabilityOptions& options) {
  using namespace detail::studies;
  return conduct("relative-permeability", input, options,
                 [&](Study& study) { return RelativeCurves(study, options).run(); });
}

}  // namespace meniscus
