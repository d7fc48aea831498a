#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/models/heat/detail/heat_checks.hpp>
#include <meniscus/models/heat/detail/heat_rules.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

template <class... Values>
[[noreturn]] void refuse(const ThermalValue& value, const char* fault, const Values&... values) {
  throw ThermalValueError(value, fmt::vformat(fault, fmt::make_format_args(values...)));
}

/// Returns the last temperature that `holds`, on the way from the fluid's own to one that does not.
/// It is rounded towards the fluid's, so that the printed value holds too.
template <class Predicate>
double last_temperature(const ThermalModel& thermal, double refused, const Predicate& holds) {
  const double last = 1e3 * bisect(thermal.temperature(), refused, holds, 2000);
  return (refused > thermal.temperature() ? std::floor(last) : std::ceil(last)) / 1e3;
}

void check_form(const ThermalValue& value, const CheckedProblem& checked) {
  const Wording words(checked.problem().units);
  const std::string key = value.flux ? value.key() : words.temperature_key();
  if (!checked.thermal()) {
    const bool may_mean_fluid =
        !value.flux && !words.is_si() &&
        (value.part == ThermalValue::Part::domain || value.part == ThermalValue::Part::fill);
    refuse(value, "has a {}, but there is no [heat]: add that table, or {}", key,
           may_mean_fluid ? "move the key under [fluid]" : "remove the key");
  }
  if (value.temperature && value.flux)
    refuse(value, "has both a {} and a heat_flux: give one of them", words.temperature_key());
  if (value.flux && !std::isfinite(*value.flux))
    refuse(value, "has the heat_flux {}: give a finite number", *value.flux);
  if (value.temperature && !(*value.temperature > 0 && std::isfinite(*value.temperature))) {
    refuse(value, "has the {} {}: give {}, above 0, such as the fluid's {}", key,
           words.amount(*value.temperature, Quantity::temperature, ""),
           words.either("T / Tc", "kelvins"),
           words.amount(checked.thermal()->temperature(), Quantity::temperature));
  }
  if (value.part == ThermalValue::Part::domain && !checked.grid().has_walls()) {
    refuse(value, "has a {}, but the domain is periodic all round: set domain.periodic", key);
  }
  if (value.part != ThermalValue::Part::side) return;
  const SideType type = checked.problem().sides[value.index].type;
  if (type == SideType::symmetry)
    refuse(value, "has a {}, but no heat crosses a symmetry: remove it, or give type = \"wall\"",
           key);
  if (is_open(type) && value.flux)
    refuse(value, "has a heat_flux, which only a wall takes: give it a {} instead",
           words.temperature_key());
}

/// Vapour that is hot enough has a pressure above density / 3, and so no real pseudopotential.
void check_not_too_hot(const ThermalValue& value, const CheckedProblem& checked, double pressure) {
  const ThermalModel& thermal = checked.thermal().value();
  const auto is_real = [&](double temperature) {
    return thermal.eos().pressure(3 * pressure, temperature) < pressure;
  };
  const double temperature = value.temperature.value();
  if (!(pressure > 0) || temperature <= thermal.temperature() || is_real(temperature)) return;
  const Wording words(checked.problem().units);
  refuse(
      value,
      "has the {} {}, at which the vapour's pseudopotential is not real: give {}at most {}, or {}",
      words.temperature_key(), words.amount(temperature, Quantity::temperature, ""),
      words.either("T / Tc, ", ""),
      words.amount(last_temperature(thermal, temperature, is_real), Quantity::temperature, ""),
      words.softening());
}

/// `density` is that at the fluid's own temperature.
void check_phase_exists(const ThermalValue& value, const CheckedProblem& checked, double density,
                        const char* verb) {
  const ThermalModel& thermal = checked.thermal().value();
  const Model& model = checked.model();
  const double temperature = value.temperature.value();
  if (temperature == thermal.temperature()) return;
  if (!model.is_one_phase(density, density)) {
    refuse(value,
           "has a reduced_temperature, but its density {:.4g} is that of neither phase: give that "
           "temperature under [fluid] instead",
           density);
  }
  const auto exists = [&](double trial) {
    return thermal.heated(density, thermal.temperature(), trial).has_value();
  };
  check_not_too_hot(value, checked, model.eos().pressure(density));
  if (exists(temperature)) return;
  const bool is_hot = temperature > thermal.temperature();
  const Wording words(checked.problem().units);
  refuse(value,
         "{} the {} {}, at which {} cannot exist at its pressure: give it one of at {} {}, or {} "
         "{}, which sets the pressure",
         verb, words.temperature_key(), words.amount(temperature, Quantity::temperature, ""),
         is_hot ? "liquid" : "vapour", is_hot ? "most" : "least",
         words.amount(last_temperature(thermal, temperature, exists), Quantity::temperature, ""),
         is_hot ? "raise" : "lower", words.saturation_key());
}

/// Returns the density of the fluid that a part lays down or lets in, if it does so.
std::optional<double> density_of(const ThermalValue& value, const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  if (value.part == ThermalValue::Part::fill && !problem.initial.state)
    return checked.fill_density();
  if (value.part == ThermalValue::Part::side && is_open(problem.sides[value.index].type))
    return density_at(checked, problem.sides[value.index]);
  if (value.part != ThermalValue::Part::region) return std::nullopt;
  const Coexistence& phases = checked.model().interface("a region").phases();
  return problem.initial.regions[value.index].phase == Phase::gas ? phases.gas_density
                                                                  : phases.liquid_density;
}

/// An open side without a temperature lets the fill's phase in at the fill's.
void check_default_inlets(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  if (!problem.initial.reduced_temperature) return;
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    const Side& side = problem.sides[i];
    if (!is_open(side.type) || side.wall.reduced_temperature) continue;
    check_phase_exists(
        {ThermalValue::Part::side, i, side_text(side), entering_temperature(checked, side), {}},
        checked, density_at(checked, side), "takes from the fill");
  }
}

}  // namespace

void check_thermal_values(const CheckedProblem& checked) {
  const std::vector<ThermalValue> values = thermal_values_of(checked.problem());
  for (const ThermalValue& value : values) check_form(value, checked);
  if (!checked.thermal()) {
    if (!checked.problem().initial.temperature) return;
    throw InputError(
        "Initial::temperature is given, but the problem has no heat: give Problem::heat");
  }
  for (const ThermalValue& value : values) {
    if (!value.temperature) continue;
    if (const std::optional<double> density = density_of(value, checked)) {
      check_phase_exists(value, checked, *density, "has");
    } else {
      check_not_too_hot(value, checked, checked.thermal()->pressure());
    }
  }
  check_default_inlets(checked);
}

}  // namespace meniscus::detail
