#pragma once

#include "common/measurements.hpp"
#include "common/study.hpp"

namespace meniscus::apps {

/// The fluid of a problem at saturation, by the Maxwell construction. The theories start from it.
struct Saturation {
  explicit Saturation(const Problem& problem) {
    const Properties properties = derive_properties(problem.fluid, problem.scheme);
    const TwoPhaseProperties two_phase = two_phase_of(properties, "evaporation");
    heat = heat_properties(problem);
    phases = two_phase.maxwell;
    temperature = properties.fluid.reduced_temperature.value();
    latent_heat = heat.enthalpy(phases.gas_density, temperature) -
                  heat.enthalpy(phases.liquid_density, temperature);
    surface_tension = two_phase.surface_tension;
    interface_width = two_phase.interface_width;
    scale = properties.fluid.scale.value();
    gas_over_liquid = phases.gas_density / phases.liquid_density;
  }

  /// Returns the saturation temperature of a nearby pressure, by Clausius and Clapeyron.
  [[nodiscard]] double temperature_at(double pressure) const {
    const double expansion = 1 / phases.gas_density - 1 / phases.liquid_density;
    return temperature * (1 + (pressure - phases.pressure) * expansion / (scale * latent_heat));
  }

  /// Returns the density of a phase. Throws an InputError that ends in `fix` if it has none.
  double density(Phase phase, double pressure, double at_temperature,
                 const std::string& fix) const {
    const std::optional<double> found = heat.density(phase, pressure, at_temperature);
    require(found.has_value(), "there is no {} at the pressure {:.3g} and at {:.3g} Tc: {}",
            phase == Phase::gas ? "vapour" : "liquid", pressure, at_temperature, fix);
    return *found;
  }

  /// Throws InputError unless a length, which `flag` gave, spans so many widths of the interface.
  void require_resolved(double length, double widths, const std::string& flag) const {
    const double least = std::ceil(widths * interface_width);
    require(length >= least && length <= 1e4,
            "{} gives {}, and the interface is {:.1f} nodes wide: give from {} to 10000", flag,
            length, interface_width, least);
  }

  HeatProperties heat;
  Coexistence phases;
  double temperature, latent_heat, surface_tension, interface_width, scale, gas_over_liquid;
};

/// Returns the slope of a column of a history over the steps, from the row `first` on.
inline double rate_of(const Table& history, const std::string& name, std::size_t first) {
  if (history.size() < first + 4)
    throw RunError("the run was over too soon to measure a rate: give a smaller --superheat");
  return fitted_slope(column(history, "step", first), column(history, name, first));
}

/// A study of one of four fluids with heat.
struct HeatStudy : Study {
  using Study::Study;

  char& letter =
      flags.add("--fluid", 'A', Names<char>{{'A', "A"}, {'B', "B"}, {'C', "C"}, {'D', "D"}},
                "Their density ratios are 17 (default), 39, 145 and 10");
  double& specific_heat = flags.add("--specific-heat", 6.0, "c_v of the dilute gas");
  std::optional<double>& liquid_diffusivity =
      flags.add("--liquid-diffusivity", no_number,
                "Thermal diffusivity of the liquid (default: the command's own)");
  std::optional<double>& gas_diffusivity =
      flags.add("--gas-diffusivity", no_number,
                "Thermal diffusivity of the gas (default: the command's own)");

  /// Returns a problem that has only its fluid, its scheme and its heat. The flags override `heat`.
  [[nodiscard]] Problem fluid_problem(Heat heat = {}) const {
    struct Entry {
      Eos eos;
      double reduced_temperature, scale;
    };
    constexpr std::array<Entry, 4> entries{{{Eos::peng_robinson, 0.86, 0.6},
                                            {Eos::van_der_waals, 0.6, 1.0 / 16},
                                            {Eos::peng_robinson, 0.7, 0.2},
                                            {Eos::peng_robinson, 0.9, 1}}};
    const Entry& entry = entries.at(letter - 'A');
    Problem problem;
    problem.fluid.eos = entry.eos;
    problem.fluid.reduced_temperature = entry.reduced_temperature;
    problem.fluid.scale = entry.scale;
    problem.fluid.tau = 0.8;
    problem.scheme.source = Source::improved;
    problem.scheme.kelvin_k1 = given.source != Source::none;
    heat.specific_heat = specific_heat;
    heat.liquid_diffusivity = liquid_diffusivity.value_or(heat.liquid_diffusivity);
    heat.gas_diffusivity = gas_diffusivity.value_or(heat.gas_diffusivity);
    problem.heat = heat;
    problem.domain.size = {4, 4};  // so that its properties can be found before it has its grid
    return given.applied_to(problem);
  }

  ExitStatus finish(const Row& results) {
    return app.finish(app.show(Row{{"fluid", std::string{letter}}} + results));
  }
};

}  // namespace meniscus::apps
