#include "fluids.hpp"

namespace meniscus::apps {
namespace {

Fluid fluid_named(char letter) {
  struct Entry {
    Eos eos;
    double reduced_temperature, scale;
  };
  constexpr std::array<Entry, 4> entries{{{Eos::peng_robinson, 0.86, 0.6},
                                          {Eos::van_der_waals, 0.6, 1.0 / 16},
                                          {Eos::peng_robinson, 0.7, 0.2},
                                          {Eos::peng_robinson, 0.9, 1}}};
  const Entry& entry = entries.at(letter - 'A');
  Fluid fluid;
  fluid.eos = entry.eos;
  fluid.reduced_temperature = entry.reduced_temperature;
  fluid.scale = entry.scale;
  fluid.tau = 0.8;
  return fluid;
}

}  // namespace

FluidFlags::FluidFlags(App& app) : given_(app) {
  CommandLine& flags = app.flags();
  flags.choice("--fluid", letter_, Names<char>{{'A', "A"}, {'B', "B"}, {'C', "C"}, {'D', "D"}},
               "Their density ratios are 17 (default), 39, 145 and 10");
  flags.option("--specific-heat", specific_heat_, "c_v of the dilute gas (default 6)");
  flags.option("--liquid-diffusivity", liquid_diffusivity_,
               "Thermal diffusivity of the liquid (default: the command's own)");
  flags.option("--gas-diffusivity", gas_diffusivity_,
               "Thermal diffusivity of the gas (default: the command's own)");
}

Problem FluidFlags::problem(Heat heat) const {
  Problem problem;
  problem.fluid = fluid_named(letter_);
  problem.scheme.source = Source::improved;
  problem.scheme.kelvin_k1 = given_.source != Source::none;
  given_.apply_to(problem);
  heat.specific_heat = specific_heat_.value_or(heat.specific_heat);
  heat.liquid_diffusivity = liquid_diffusivity_.value_or(heat.liquid_diffusivity);
  heat.gas_diffusivity = gas_diffusivity_.value_or(heat.gas_diffusivity);
  problem.heat = heat;
  problem.domain.size = {4, 4};  // so that its properties can be found before it has its grid
  return problem;
}

Saturation::Saturation(const Problem& problem) {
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
}

double Saturation::temperature_at(double pressure) const {
  const double expansion = 1 / phases.gas_density - 1 / phases.liquid_density;
  return temperature * (1 + (pressure - phases.pressure) * expansion / (scale * latent_heat));
}

double Saturation::density(Phase phase, double pressure, double reduced_temperature,
                           const std::string& fix) const {
  if (const auto found = heat.density(phase, pressure, reduced_temperature)) return *found;
  throw InputError(fmt::format("there is no {} at the pressure {:.3g} and at {:.3g} Tc: {}",
                               phase == Phase::gas ? "vapour" : "liquid", pressure,
                               reduced_temperature, fix));
}

void require_resolved(double length, double widths, const Saturation& fluid,
                      const std::string& flag) {
  const double least = std::ceil(widths * fluid.interface_width);
  if (length >= least && length <= 1e4) return;
  throw InputError(
      fmt::format("{} gives {}, and the interface is {:.1f} nodes wide: give from {} to 10000",
                  flag, length, fluid.interface_width, least));
}

}  // namespace meniscus::apps
