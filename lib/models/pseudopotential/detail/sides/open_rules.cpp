#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/heat/detail/heat_rules.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

/// In the units of `absorbing_rate`, this is stiff enough to keep a bubble from collapsing.
constexpr double floating_rate = 3;
/// A floating pressure returns to the fill's so many times more slowly than it responds.
constexpr PhaseValues floating_memory{20, 100};

/// The densities at which a phase is mechanically stable and has a real pseudopotential.
struct Branch {
  double lightest, densest;
};

Branch branch_of(const Model& model, Phase phase) {
  const EquationOfState& eos = model.eos();
  const double nearly_empty = 1e-12 * eos.packing_density();
  if (model.has_two_phases() && phase == Phase::gas)
    return {nearly_empty, spinodals(eos).gas_density};
  const double lightest = model.has_two_phases() ? spinodals(eos).liquid_density : nearly_empty;
  const auto is_usable = [&](double density) { return eos.has_real_pseudopotential(density); };
  return {lightest, bisect(lightest, eos.packing_density(), is_usable) * (1 - 1e-9)};
}

double resting_density(const CheckedProblem& checked, Phase phase) {
  if (phase == checked.ambient_phase()) return checked.ambient_density();
  const Coexistence& phases = checked.model().interface("").phases();
  return phase == Phase::gas ? phases.gas_density : phases.liquid_density;
}

double sound_speed_at(const EquationOfState& eos, double density) {
  return std::sqrt(std::max(eos.stiffness(density), 1e-4));
}

OpenFluid open_fluid_of(const CheckedProblem& checked) {
  const Model& model = checked.model();
  OpenFluid fluid;
  fluid.k1 = model.properties().scheme.k1.value();
  const Fluid& given = model.properties().fluid;
  fluid.per_viscosity = {3 / (given.gas_tau.value() - 0.5), 3 / (given.tau - 0.5)};
  if (!model.has_two_phases()) return fluid;
  const FlatInterface& interface = model.interface("");
  const Spinodals unstable = spinodals(model.eos());
  fluid.gas_density = interface.phases().gas_density;
  fluid.liquid_density = interface.phases().liquid_density;
  fluid.densest_gas = std::min(
      unstable.gas_density, 2 * std::max(fluid.gas_density, resting_density(checked, Phase::gas)));
  fluid.liquid_spinodal = unstable.liquid_density;
  // Liquid that a side holds under tension must count wholly as liquid.
  double thinnest_liquid = std::min(fluid.liquid_density, resting_density(checked, Phase::liquid));
  for (const Side& side : checked.problem().sides) {
    if (is_open(side.type) && entering_phase(checked, side) == Phase::liquid)
      thinnest_liquid = std::min(thinnest_liquid, density_at(checked, side));
  }
  // So must hot liquid.
  if (checked.thermal()) thinnest_liquid = unstable.liquid_density;
  fluid.per_density_gap = 1 / (0.97 * thinnest_liquid - fluid.gas_density);
  // The margins let the small gradient of a pressure drop within one phase pass undiminished.
  fluid.gas_psi = 0.99 * model.eos().pseudopotential(fluid.gas_density);
  fluid.liquid_psi = 1.002 * model.eos().pseudopotential(fluid.liquid_density);
  fluid.psi_step = (fluid.liquid_psi - fluid.gas_psi) / interface.width();
  return fluid;
}

/// Returns the pressure at which a side holds each phase. Liquid can have any pressure of the gas.
/// Gas that reaches a side of liquid is saturated, since few pressures of a liquid are open to it.
PhaseValues pressures_for(const Model& model, Phase phase, double density) {
  const double pressure = model.eos().pressure(density);
  return {phase == Phase::gas ? pressure : model.interface("").phases().pressure, pressure};
}

OpenRule rule_of(const CheckedProblem& checked, const Side& side, const OpenFluid& fluid) {
  const Model& model = checked.model();
  const EquationOfState& eos = model.eos();
  const Phase phase = entering_phase(checked, side);
  const double density = density_at(checked, side);
  OpenRule rule{drive_of(side, phase)};
  rule.start_pressure = pressures_for(model, checked.ambient_phase(), checked.ambient_density());
  rule.pressure =
      side.type == SideType::pressure ? pressures_for(model, phase, density) : rule.start_pressure;
  rule.sound_speed = {sound_speed_at(eos, density), sound_speed_at(eos, density)};
  if (!model.has_two_phases()) return rule;

  const Branch branch = branch_of(model, phase);
  const bool is_under_tension = rule.is_liquid && density < fluid.liquid_density * (1 - 1e-9);
  rule.feeds = rule.gives_velocity ? inward_sign(side.at) * side.velocity[axis_of(side.at)] > 0
                                   : side.type == SideType::pressure &&
                                         brings_other_phase(checked, side) && !is_under_tension;
  rule.branch_psi = eos.pseudopotential(rule.is_liquid ? branch.lightest : branch.densest);
  if (rule.is_liquid) {
    const auto& thermal = checked.thermal();
    rule.least_density =
        !thermal
            ? density
            : thermal->heated(density, thermal->temperature(), entering_temperature(checked, side))
                  .value_or(density);
    constexpr double priming_speed = 0.005;
    if (!rule.gives_velocity)
      rule.velocity[axis_of(side.at)] = inward_sign(side.at) * priming_speed;
    rule.sound_speed.gas = sound_speed_at(eos, fluid.gas_density);
  } else {
    rule.most_density = fluid.densest_gas;
    rule.sound_speed.liquid = sound_speed_at(eos, fluid.liquid_density);
  }
  return rule;
}

}  // namespace

double density_at(const CheckedProblem& checked, const Side& side) {
  const Phase phase = entering_phase(checked, side);
  if (checked.mixture()) return checked.mixture()->density_of(phase);
  const Model& model = checked.model();
  const EquationOfState& eos = model.eos();
  if (side.type != SideType::pressure) return resting_density(checked, phase);
  if (side.gauge_pressure && !model.has_two_phases()) {
    throw InputError(fmt::format(
        "{} has a gauge_pressure, but a fluid of one phase has no saturation pressure: give "
        "pressure, which is {:.10g} in the fill",
        side_text(side), eos.pressure(checked.ambient_density())));
  }
  const double zero = side.gauge_pressure ? model.interface("").phases().pressure : 0;
  const double given = side.gauge_pressure ? *side.gauge_pressure : side.pressure.value();
  const Branch branch = branch_of(model, phase);
  const double least = eos.pressure(branch.lightest);
  const double most = eos.pressure(branch.densest);
  if (zero + given > least && zero + given < most) {
    return bisect(branch.lightest, branch.densest,
                  [&](double density) { return eos.pressure(density) < zero + given; });
  }
  const char* const of_phase = phase == Phase::gas ? "gas" : "liquid";
  const char* const key = side.gauge_pressure ? "gauge_pressure" : "pressure";
  const Wording words(checked.problem().units);
  const auto text = [&](double value) { return words.amount(value, Quantity::pressure, ".6g"); };
  throw InputError(fmt::format(
      "{} has the {} {}, which the {} cannot have: give a {} between {} and {}{}{}",
      side_text(side), key, text(given), model.has_two_phases() ? of_phase : "fluid", key,
      text((phase == Phase::gas ? 0 : least) - zero), text(most - zero),
      model.has_two_phases() ? ", or the other phase" : "",
      words.is_si() && side.pressure
          ? ". Only differences of pressure are those of the real fluid, so prefer gauge_pressure"
          : ""));
}

OpenRules open_rules_of(const CheckedProblem& checked) {
  const std::vector<Side>& sides = checked.problem().sides;
  OpenRules rules{std::vector<OpenRule>(sides.size())};
  if (!checked.has_open_sides()) return rules;
  rules.fluid = open_fluid_of(checked);

  bool has_two_phases = !checked.starts_as_one_phase();
  bool has_velocity_side = false;
  bool has_pressure_side = false;
  double outlet_area = 0;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Side& side = sides[i];
    if (!is_open(side.type)) continue;
    rules.sides[i] = rule_of(checked, side, rules.fluid);
    has_two_phases = has_two_phases || brings_other_phase(checked, side);
    has_velocity_side = has_velocity_side || side.type == SideType::velocity;
    has_pressure_side = has_pressure_side || side.type == SideType::pressure;
    if (side.type != SideType::velocity) outlet_area += checked.survey().openings[i].area;
  }
  if (outlet_area == 0) return rules;

  const double ambient = checked.ambient_density();
  const double sound = sound_speed_at(checked.model().eos(), ambient);
  const double crossing_rate =
      sound * outlet_area / static_cast<double>(checked.survey().fluid_nodes);
  // With heat, a change of phase changes the volume for good, and latent heat sustains a bubble.
  const bool floats = has_two_phases && !has_pressure_side && !checked.thermal();
  const double slow_rate =
      std::min(1 / fastest_response, (floats ? floating_rate : absorbing_rate) * crossing_rate);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    OpenRule& rule = rules.sides[i];
    // A pressure that gave way to sound would slow the flow that it drives, or condense the vapour.
    const bool holds_firmly =
        sides[i].type == SideType::pressure && (has_two_phases || !has_velocity_side);
    rule.rate =
        1 / sides[i].response_steps.value_or(holds_firmly ? fastest_response : 1 / slow_rate);
    if (checked.ambient_phase() == Phase::gas)
      rule.more_rate_in_drops = 1 / fastest_response - rule.rate;
    if (!floats) continue;
    // A drop in a gas takes the gas's pressure, but a bubble cannot take that of a liquid.
    const double of_gas = rules.fluid.gas_density * rule.sound_speed.gas;
    rule.impedance = {std::min(of_gas, ambient * sound), ambient * sound};
  }
  constexpr double full_backflow_speed = 1e-3;
  rules.feedback = {has_two_phases, floats ? slow_rate / outlet_area : 0,
                    slow_rate / floating_memory.at(rules.fluid.liquid_share(ambient)),
                    1 / (full_backflow_speed * rules.fluid.gas_density * outlet_area)};
  return rules;
}

}  // namespace meniscus::detail
