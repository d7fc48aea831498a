#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/models/heat/detail/stable_diffusivity.hpp>
#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

/// The lattice's Laplacian has eigenvalues down to -16/3, in two dimensions and in three.
constexpr double highest_local_diffusivity = 3.0 / 8;

/// A node, with the pseudopotentials of its two neighbours along an axis.
struct Spot {
  double density, psi, psi_before, psi_after;
};

Spot uniform_spot(double density, double pressure) {
  const double psi = std::sqrt(std::max(2 * (density / 3 - pressure), 0.0));
  return {density, psi, psi, psi};
}

double thinnest_vapour(const CheckedProblem& checked, const ThinnestState& state) {
  const ThermalEos& eos = checked.thermal()->eos();
  const double named =
      eos.density_of(Phase::gas, state.lowest_pressure, state.hottest).value_or(HUGE_VAL);
  return std::min(named * (1 - checked.problem().initial.noise), state.lightest);
}

/// Returns the thinnest vapour, and then the nodes of an interface and of hot liquid.
std::vector<Spot> spots_of(const CheckedProblem& checked, const ThinnestState& state) {
  std::vector<Spot> spots{uniform_spot(thinnest_vapour(checked, state), state.lowest_pressure)};
  const Model& model = checked.model();
  if (!model.has_two_phases()) return spots;
  const FlatInterface& interface = model.interface("");
  const auto psi_at = [&](double x) {
    return model.eos().pseudopotential(interface.density_at(x));
  };
  constexpr int samples = 100;
  for (int i = -samples; i <= samples; ++i) {
    const double x = 2 * interface.width() * i / samples;
    spots.push_back({interface.density_at(x), psi_at(x), psi_at(x - 1), psi_at(x + 1)});
  }
  const ThermalModel& thermal = checked.thermal().value();
  const double rise = std::min(state.hottest, 1.0) - thermal.temperature();
  for (int i = 0; i <= samples; ++i) {
    const auto density = thermal.eos().density_of(Phase::liquid, state.lowest_pressure,
                                                  thermal.temperature() + rise * i / samples);
    if (!density) break;
    spots.push_back(uniform_spot(*density, state.lowest_pressure));
  }
  return spots;
}

bool is_stable(const CheckedProblem& checked, const Heat& heat, const std::vector<Spot>& spots) {
  const ThermalModel thermal = checked.thermal_with(heat);
  const double capacity = heat.specific_heat * checked.model().properties().critical_temperature;
  return std::all_of(spots.begin(), spots.end(), [&](const Spot& spot) {
    const auto link = [&](double psi) { return thermal.conductivity().between(spot.psi, psi); };
    // The links to each neighbouring layer have this share of the stencil's weight.
    const double mean = 0.3 * (link(spot.psi_before) + link(spot.psi_after)) + 0.4 * link(spot.psi);
    return mean <= highest_local_diffusivity * (1 + 1e-12) * capacity * spot.density;
  });
}

double rounded_down(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 2);
  return std::floor(value / unit) * unit;
}

}  // namespace

ThinnestState thinnest_state_of(const CheckedProblem& checked, const StateRange& start) {
  const ThermalModel& thermal = checked.thermal().value();
  const Model& model = checked.model();
  ThinnestState state{thermal.pressure(), std::max(thermal.temperature(), start.hottest),
                      start.lightest};
  for (const ThermalValue& value : thermal_values_of(checked.problem()))
    state.hottest = std::max(state.hottest, value.temperature.value_or(0));
  const auto include = [&](double density) {
    double pressure = model.eos().pressure(density);
    // A bubble in stretched liquid cools towards the liquid's pressure, but cannot reach a tension.
    if (model.has_two_phases() && density > model.interface("").phases().gas_density)
      pressure = std::max(pressure, thermal.pressure() / 2);
    state.lowest_pressure = std::min(state.lowest_pressure, pressure);
  };
  include(checked.ambient_density());
  for (const Side& side : checked.problem().sides) {
    if (side.type == SideType::pressure) include(density_at(checked, side));
  }
  return state;
}

Heat stable_heat(const CheckedProblem& checked, Heat heat, const ThinnestState& state) {
  const std::vector<Spot> spots = spots_of(checked, state);
  const auto limit = [&](Heat trial, double Heat::*diffusivity) {
    const double given = trial.*diffusivity;
    const auto holds = [&](double value) {
      trial.*diffusivity = value;
      return is_stable(checked, trial, spots);
    };
    return holds(given) ? given : rounded_down(bisect(0, std::min(given, 1.0), holds, 50));
  };
  // The gas is judged first, and beside a liquid that hardly conducts.
  Heat gas_alone = heat;
  gas_alone.liquid_diffusivity = 1e-12;
  heat.gas_diffusivity = limit(gas_alone, &Heat::gas_diffusivity);
  heat.liquid_diffusivity = limit(heat, &Heat::liquid_diffusivity);
  return heat;
}

std::string conduction_key(const CheckedProblem& checked, Phase phase) {
  const std::string name = phase == Phase::gas ? "gas" : "liquid";
  return Wording(checked.problem().units)
      .either("heat." + name + "_diffusivity", "units." + name + "_conductivity");
}

std::string conduction_text(const CheckedProblem& checked, Phase phase, double diffusivity,
                            const std::string& format) {
  const Wording words(checked.problem().units);
  if (!words.is_si()) return words.amount(diffusivity, Quantity::number, format);
  Heat heat = checked.thermal().value().heat();
  heat.liquid_diffusivity = heat.gas_diffusivity = diffusivity;
  const double critical = checked.model().properties().critical_temperature;
  return words.amount(critical * checked.thermal_with(heat).conductivity_of(phase),
                      Quantity::conductivity, format);
}

std::optional<std::string> excess_of_diffusivity(const CheckedProblem& checked,
                                                 const ThinnestState& state) {
  const Heat& given = checked.thermal().value().heat();
  const Heat stable = stable_heat(checked, given, state);
  const Wording words(checked.problem().units);
  std::vector<std::string> faults;
  const auto judge = [&](Phase phase, double Heat::*diffusivity, const std::string& where) {
    if (stable.*diffusivity == given.*diffusivity) return;
    // A conductivity is rounded again when it is printed.
    const double most = stable.*diffusivity * (words.is_si() ? 0.995 : 1);
    faults.push_back(fmt::format("{} = {} is unstable {}: give at most {}{}",
                                 conduction_key(checked, phase),
                                 conduction_text(checked, phase, given.*diffusivity, ""), where,
                                 conduction_text(checked, phase, most, ".3g"),
                                 words.either("", ", or a larger units.spacing")));
  };
  judge(Phase::gas, &Heat::gas_diffusivity,
        fmt::format("in gas at the {} and the pressure {}, whose density is only {}",
                    words.temperature(state.hottest),
                    words.amount(state.lowest_pressure, Quantity::pressure),
                    words.amount(thinnest_vapour(checked, state), Quantity::density)));
  judge(Phase::liquid, &Heat::liquid_diffusivity,
        "where the liquid is thin, at an interface or a hot wall");
  if (faults.empty()) return std::nullopt;
  return fmt::to_string(fmt::join(faults, "; and "));
}

}  // namespace meniscus::detail
