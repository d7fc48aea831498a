#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/models/heat/detail/heat_advice.hpp>
#include <meniscus/models/heat/detail/stable_diffusivity.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/models/pseudopotential/detail/kelvins_law.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

using Warning = std::optional<std::string>;

/// Epsilon is fitted at the fluid's temperature, and serves interfaces within this much of it.
constexpr double fitted_range = 0.05;

/// What the walls and sides can do to the fluid.
struct Heating {
  /// The range of their temperatures, which is empty if they have none.
  double coldest = HUGE_VAL, hottest = 0;
  double most_flux = 0, least_flux = 0;
};

Heating heating_of(const Problem& problem) {
  Heating heating;
  for (const ThermalValue& value : thermal_values_of(problem)) {
    if (!value.is_boundary()) continue;
    heating.coldest = std::min(heating.coldest, value.temperature.value_or(HUGE_VAL));
    heating.hottest = std::max(heating.hottest, value.temperature.value_or(0));
    heating.most_flux = std::max(heating.most_flux, value.flux.value_or(0));
    heating.least_flux = std::min(heating.least_flux, value.flux.value_or(0));
  }
  return heating;
}

double coldest_in(const CheckedProblem& checked) {
  return std::min(heating_of(checked.problem()).coldest, checked.survey().start.coldest);
}

/// The saturation curve near the fluid's temperature, by the Clausius-Clapeyron relation.
class Saturation {
 public:
  explicit Saturation(const CheckedProblem& checked)
      : temperature_(checked.thermal().value().temperature()) {
    const TwoPhaseProperties& two_phase = checked.model().properties().two_phase.value();
    const Coexistence& phases = two_phase.lattice;
    pressure_ = phases.pressure;
    slope_ = checked.model().eos().scale() * two_phase.latent_heat.value() * temperature_ /
             (pressure_ * (1 / phases.gas_density - 1 / phases.liquid_density));
  }

  [[nodiscard]] double pressure_at(double temperature) const {
    return pressure_ * std::exp(slope_ * (1 / temperature_ - 1 / temperature));
  }

  /// Returns -1 for a pressure below those of the fitted range, 1 above them, and otherwise 0.
  [[nodiscard]] int side_of_fitted_range(double pressure) const {
    if (pressure < pressure_at(temperature_ - fitted_range)) return -1;
    return pressure > pressure_at(temperature_ + fitted_range) ? 1 : 0;
  }

 private:
  double temperature_, pressure_ = 0, slope_ = 0;
};

bool starts_as_liquid(const CheckedProblem& checked) {
  return lightest_phase(checked) == Phase::liquid;
}

bool holds_its_pressure(const Problem& problem) {
  return std::any_of(problem.sides.begin(), problem.sides.end(), [](const Side& side) {
    return side.type == SideType::pressure || side.type == SideType::outflow;
  });
}

void add_low_diffusivity_warnings(const CheckedProblem& checked,
                                  std::vector<std::string>& warnings) {
  constexpr double lowest = 0.02;
  constexpr double preferred = 0.05;
  const Heat& given = checked.thermal().value().heat();
  const auto judge = [&](Phase phase, double Heat::*diffusivity) {
    if (given.*diffusivity >= lowest) return;
    Heat raised = given;
    raised.*diffusivity = preferred;
    const double advised = stable_heat(checked, raised, thinnest_state_of(checked)).*diffusivity;
    if (advised < lowest) return;
    warnings.push_back(fmt::format(
        "{} = {} is below {}, so false temperatures will ripple wherever the fluid or an "
        "interface moves: give {}{}",
        conduction_key(checked, phase), conduction_text(checked, phase, given.*diffusivity, "g"),
        conduction_text(checked, phase, lowest, ".3g"),
        conduction_text(checked, phase, advised, ".3g"),
        checked.problem().units ? ", or a smaller units.spacing" : ""));
  };
  const bool has_both = may_have_interfaces(checked);
  if (has_both || starts_as_liquid(checked)) judge(Phase::liquid, &Heat::liquid_diffusivity);
  if (has_both || !starts_as_liquid(checked)) judge(Phase::gas, &Heat::gas_diffusivity);
}

Warning specific_heat_warning(const CheckedProblem& checked) {
  const double given = checked.thermal().value().heat().specific_heat;
  const double gas_constant = checked.problem().fluid.gas_constant;
  if (given >= 1.5 * gas_constant && given <= 300 * gas_constant) return std::nullopt;
  return fmt::format(
      "heat.specific_heat = {} is {}: give it in lattice units, where real fluids have about 1.5 "
      "to 30 times fluid.gas_constant",
      given,
      given < 1.5 * gas_constant ? "so low that moving interfaces get false temperatures"
                                 : "so high that the temperature will hardly change");
}

/// The temperature under [domain] is easily taken for the fluid's.
Warning unused_domain_warning(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  if (!has_thermal_condition(problem.domain.wall)) return std::nullopt;
  int unlisted = 0;
  for (int a = 0; a < checked.grid().dimension(); ++a)
    unlisted += checked.grid().periodic()[a] ? 0 : 2;
  for (const Side& side : problem.sides) {
    if (side.type == SideType::wall && !has_thermal_condition(side.wall)) return std::nullopt;
    if (!side.shape) --unlisted;
  }
  if (unlisted > 0) return std::nullopt;
  return fmt::format(
      "domain.{} has no effect, since it is only for walls, and every side has its own rule: move "
      "it to a side, or remove it",
      problem.domain.wall.heat_flux ? "heat_flux" : Wording(problem.units).temperature_key());
}

Warning lost_flux_warning(const CheckedProblem& checked, Precision precision) {
  if (precision != Precision::float32) return std::nullopt;
  const double capacity = checked.thermal().value().heat().specific_heat *
                          checked.model().properties().critical_temperature;
  const double least =
      10 * std::numeric_limits<float>::epsilon() * capacity * checked.survey().start.densest;
  for (const ThermalValue& value : thermal_values_of(checked.problem())) {
    const double flux = value.flux.value_or(0);
    if (flux == 0 || std::abs(flux) >= least) continue;
    const Wording words(checked.problem().units);
    return fmt::format(
        "{} has the heat_flux {}, and below {} single precision loses part of it to "
        "round-off: use double precision",
        value.owner, words.amount(flux, Quantity::heat_flux, ".2g"),
        words.amount(least, Quantity::heat_flux, ".2g"));
  }
  return std::nullopt;
}

Warning ratio_warning(const CheckedProblem& checked) {
  constexpr double trusted_ratio = 150;
  const Coexistence& phases = checked.model().interface("").phases();
  const double ratio = phases.liquid_density / phases.gas_density;
  if (std::round(ratio) <= trusted_ratio) return std::nullopt;
  return fmt::format(
      "the density ratio {:.0f} is beyond the trusted range, which ends at {}, so the interface "
      "will resist evaporation and slow it: raise {}",
      ratio, trusted_ratio,
      checked.problem().units ? "units.gas_density" : "fluid.reduced_temperature");
}

Warning k1_warning(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  // If Kelvin's k1 is in use, epsilon is at fault, and has its own warning.
  if (!tunes_the_tension(problem) &&
      (problem.scheme.kelvin_k1 || problem.scheme.source == Source::invariant))
    return std::nullopt;
  const Warning excess = departure_from_kelvins_law(checked);
  if (!excess) return std::nullopt;
  return fmt::format(
      "{}, so drops and bubbles have the wrong saturation temperature: give "
      "scheme.k1 = \"kelvin\"{}",
      *excess,
      problem.fluid.surface_tension
          ? Wording(problem.units)
                .either(", and no fluid.surface_tension", ", and no units.time_step")
          : "");
}

/// Returns the largest difference of hydrostatic pressure in a sample of columns along an axis.
double head_along(const CheckedProblem& checked, int axis) {
  const Force& force = checked.problem().force;
  const Grid& grid = checked.grid();
  if (grid.periodic()[axis] || (force.gravity[axis] == 0 && force.body[axis] == 0)) return 0;
  const InitialState initial(checked);
  const Index length = grid.size()[axis];
  const Index levels = std::min<Index>(length, 64);
  double head = 0;
  for (Coordinates node : grid.sample_nodes(16)) {
    double pressure = 0, least = 0, most = 0;
    for (Index level = 0; level < levels; ++level) {
      node[axis] = (2 * level + 1) * length / (2 * levels);
      if (checked.distance_to_solids(position_of(node)) <= 1e-6) continue;
      const double excess = initial.at(node).density - checked.reference_density();
      pressure += force.body[axis] + force.gravity[axis] * excess;
      least = std::min(least, pressure);
      most = std::max(most, pressure);
    }
    head = std::max(head, most - least);
  }
  return head * static_cast<double>(length) / static_cast<double>(levels);
}

Warning head_warning(const CheckedProblem& checked) {
  constexpr double highest_share = 0.5;
  double head = 0;
  for (int a = 0; a < checked.grid().dimension(); ++a) head += head_along(checked, a);
  const double saturation = checked.thermal().value().pressure();
  if (head <= highest_share * saturation) return std::nullopt;
  return fmt::format(
      "the hydrostatic head, {}, is {:.2g} times the saturation pressure, so the saturation "
      "temperature varies with the depth, and boiling may stall: keep it below {} times, with less "
      "gravity, a shallower pool, or a force.reference_density nearer the liquid's",
      Wording(checked.problem().units).amount(head, Quantity::pressure, ".3g"), head / saturation,
      highest_share);
}

/// A closed domain that is only heated, or only cooled, ends at the temperature of its walls.
Warning closed_domain_warning(const CheckedProblem& checked) {
  if (checked.has_open_sides()) return std::nullopt;
  const Heating heating = heating_of(checked.problem());
  const double own = checked.thermal().value().temperature();
  const double range = fitted_range + 1e-9;
  const bool warms = heating.coldest > own + range && heating.least_flux == 0;
  const bool cools = heating.hottest < own - range && heating.most_flux == 0;
  if (heating.hottest == 0 || (!warms && !cools)) return std::nullopt;
  const Wording words(checked.problem().units);
  return fmt::format(
      "the domain is closed and is only {}, so its pressure will {} until the interfaces are near "
      "the {}, but the scheme is accurate only within {} of the fluid's "
      "{}: add a pressure side, or a wall at the fluid's temperature",
      warms ? "heated" : "cooled", warms ? "rise" : "fall",
      words.temperature(warms ? heating.coldest : heating.hottest),
      words.amount(fitted_range, Quantity::temperature, ".3g"),
      words.amount(own, Quantity::temperature));
}

Warning side_pressure_warning(const CheckedProblem& checked) {
  for (const Side& side : checked.problem().sides) {
    if (side.type != SideType::pressure) continue;
    const double pressure = checked.model().eos().pressure(density_at(checked, side));
    const int shift = Saturation(checked).side_of_fitted_range(pressure);
    if (shift == 0) continue;
    const Wording words(checked.problem().units);
    return fmt::format(
        "{} has a pressure whose saturation temperature is more than {} {} the fluid's, beyond "
        "which the scheme is not accurate: {} {}, and give the fill its own initial.{}",
        side_text(side), words.amount(fitted_range, Quantity::temperature, ".3g"),
        shift < 0 ? "below" : "above", shift < 0 ? "lower" : "raise", words.saturation_key(),
        words.temperature_key());
  }
  return std::nullopt;
}

/// A cold wall can draw the pressure of a closed domain down to its own saturation pressure.
Warning thinning_warning(const CheckedProblem& checked) {
  const double coldest = heating_of(checked.problem()).coldest;
  if (holds_its_pressure(checked.problem()) || coldest >= checked.thermal().value().temperature())
    return std::nullopt;
  ThinnestState state = thinnest_state_of(checked);
  state.lowest_pressure = std::min(state.lowest_pressure, Saturation(checked).pressure_at(coldest));
  const Warning excess = excess_of_diffusivity(checked, state);
  if (!excess) return std::nullopt;
  return "the vapour will thin as it condenses on the coldest wall, and " + *excess;
}

/// Liquid stiffens as it cools, and the lattice cannot carry sound much faster than a node a step.
Warning stiff_liquid_warning(const CheckedProblem& checked) {
  const ThermalModel& thermal = checked.thermal().value();
  const auto is_soft = [&](double temperature) {
    const auto density = thermal.eos().density_of(Phase::liquid, thermal.pressure(), temperature);
    return density && thermal.eos().isotherm(temperature).stiffness(*density) <= 1;
  };
  const double coldest = coldest_in(checked);
  if (!checked.model().has_two_phases() || coldest >= thermal.temperature() || is_soft(coldest))
    return std::nullopt;
  const Wording words(checked.problem().units);
  const double least = std::ceil(100 * bisect(thermal.temperature(), coldest, is_soft, 20)) / 100;
  return fmt::format(
      "liquid at the {} is too stiff for the lattice, and may ring or "
      "diverge: keep every temperature above {}, or {}",
      words.temperature(coldest), words.amount(least, Quantity::temperature, ".2f"),
      words.softening());
}

Warning supercritical_warning(const CheckedProblem& checked) {
  const double coldest = coldest_in(checked);
  if (checked.model().has_two_phases() || coldest >= 1) return std::nullopt;
  return fmt::format(
      "the fluid may condense at the reduced temperature {:.4g}, but the scheme is fitted for "
      "liquid only if fluid.reduced_temperature is below 1: lower that to the saturation "
      "temperature, and give the gas its own initial.reduced_temperature",
      coldest);
}

}  // namespace

bool may_have_interfaces(const CheckedProblem& checked) {
  if (!checked.model().has_two_phases()) return false;
  if (!checked.starts_as_one_phase()) return true;
  if (!checked.thermal()) return false;
  const Heating heating = heating_of(checked.problem());
  const double saturation = checked.thermal()->temperature();
  return starts_as_liquid(checked) ? heating.hottest > saturation || heating.most_flux > 0
                                   : heating.coldest < saturation || heating.least_flux < 0;
}

void add_heat_warnings(const CheckedProblem& checked, Precision precision,
                       std::vector<std::string>& warnings) {
  add_low_diffusivity_warnings(checked, warnings);
  for (const Warning& warning : {specific_heat_warning(checked), unused_domain_warning(checked),
                                 lost_flux_warning(checked, precision),
                                 stiff_liquid_warning(checked), supercritical_warning(checked)}) {
    if (warning) warnings.push_back(*warning);
  }
  if (!may_have_interfaces(checked)) return;
  for (const Warning& warning : {ratio_warning(checked), k1_warning(checked), head_warning(checked),
                                 closed_domain_warning(checked), side_pressure_warning(checked),
                                 thinning_warning(checked)}) {
    if (warning) warnings.push_back(*warning);
  }
}

void add_heat_fixes(const CheckedProblem& checked, std::vector<std::string>& fixes) {
  const Heating heating = heating_of(checked.problem());
  const ThermalModel& thermal = checked.thermal().value();
  const Wording words(checked.problem().units);
  if (heating.most_flux > 0) {
    fixes.push_back(
        fmt::format("lower the heat_flux, or give that wall a {} instead, since a wall that "
                    "vapour covers gets hotter without limit",
                    words.temperature_key()));
  }
  if (heating.least_flux < 0) {
    fixes.push_back(
        fmt::format("give a wall that cools a {} instead of a heat_flux, which cools without limit",
                    words.temperature_key()));
  }
  const double own = thermal.temperature();
  if (heating.hottest > own + fitted_range || heating.coldest < own - fitted_range)
    fixes.push_back("bring the walls' temperatures nearer the fluid's " +
                    words.amount(own, Quantity::temperature));
  fixes.push_back(
      fmt::format("lower {} from {}, since vapour that thins is unstable at a lower one",
                  conduction_key(checked, Phase::gas),
                  conduction_text(checked, Phase::gas, thermal.heat().gas_diffusivity, "")));
}

std::optional<std::string> undershoot_warning(const CheckedProblem& checked, double coldest,
                                              double vapour_pressure) {
  constexpr double margin = 0.03;
  if (!checked.model().has_two_phases() || heating_of(checked.problem()).least_flux < 0 ||
      coldest + margin > coldest_in(checked) ||
      Saturation(checked).pressure_at(coldest + margin) > vapour_pressure)
    return std::nullopt;
  return fmt::format(
      "evaporation is too fast for the interface's width, and has falsely cooled some fluid to the "
      "{}, below saturation: heat it less",
      Wording(checked.problem().units).temperature(coldest));
}

std::optional<std::string> drift_warning(const CheckedProblem& checked, const StateRange& now,
                                         double vapour_pressure) {
  if (!checked.model().has_two_phases()) return std::nullopt;
  const double critical = checked.model().properties().critical_density;
  const int shift = Saturation(checked).side_of_fitted_range(vapour_pressure);
  if (now.lightest > critical || now.densest < critical || shift == 0) return std::nullopt;
  const Wording words(checked.problem().units);
  return fmt::format(
      "the vapour's pressure has moved so far that the interfaces are more than {} {} than the "
      "fluid's {}, beyond which the scheme is not accurate: hold the "
      "pressure with a pressure side, or {} {}",
      words.amount(fitted_range, Quantity::temperature, ".3g"), shift > 0 ? "hotter" : "colder",
      words.temperature(checked.thermal().value().temperature()), shift > 0 ? "raise" : "lower",
      words.saturation_key());
}

}  // namespace meniscus::detail
