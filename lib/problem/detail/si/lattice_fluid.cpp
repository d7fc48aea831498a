#include <fmt/format.h>

#include <meniscus/models/pseudopotential/coexistence_curve.hpp>
#include <meniscus/models/pseudopotential/detail/stable_range.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/thermal_eos.hpp>
#include <meniscus/problem/detail/si/lattice_fluid.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {
namespace {

constexpr double lowest_ratio = 2;

void check_ratio(const StatedUnits& stated) {
  const double ratio = stated.liquid_density / stated.gas_density;
  if (ratio >= lowest_ratio && ratio < highest_measured_ratio) return;
  // The margins allow for the rounding.
  throw ParameterError(
      "units", "gas_density",
      fmt::format("the density ratio of liquid to gas is {:.4g}, and the lattice reaches "
                  "those from {} to below {}: give units.gas_density = {:.3g} kg/m^3 or {}",
                  ratio, lowest_ratio, highest_measured_ratio,
                  stated.liquid_density /
                      (ratio < lowest_ratio ? 1.01 * lowest_ratio : 0.99 * highest_measured_ratio),
                  ratio < lowest_ratio ? "less" : "more"));
}

double temperature_for_ratio(Fluid fluid, double ratio) {
  fluid.interface_width.reset();
  fluid.scale = 1;
  const auto is_too_warm = [&](double temperature) {
    fluid.reduced_temperature = temperature;
    const Coexistence phases = maxwell_coexistence(fluid);
    return phases.liquid_density < ratio * phases.gas_density;
  };
  constexpr double stride = 0.05;
  double warm = 0.999;
  while (warm > 2 * stride && is_too_warm(warm - stride)) warm -= stride;
  return bisect(warm, warm - stride, is_too_warm, 40);
}

/// Near the critical point the lattice holds no interface of the usual width, so it is widened.
std::shared_ptr<const Model> model_with_interface(Fluid& fluid, const Scheme& scheme) {
  constexpr double usual_width = 5, widest = 30;
  if (fluid.interface_width) return Model::of(fluid, scheme);
  for (fluid.interface_width = usual_width;; *fluid.interface_width += 1) {
    try {
      return Model::of(fluid, scheme);
    } catch (const InputError&) {
      if (*fluid.interface_width >= widest) throw;
    }
  }
}

/// The latent heat gives the unit of energy, and c_v is chosen so that the liquid has its c_p.
void match_heat(Problem& problem, const Model& model, const StatedUnits& stated, Units& units) {
  const Properties& properties = model.properties();
  const TwoPhaseProperties& phases = properties.two_phase.value();
  if (!phases.latent_heat) return;  // the problem's own check refuses such a fluid
  const double temperature = problem.fluid.reduced_temperature.value();
  units.critical_temperature = stated.saturation_temperature / temperature;
  units.specific_energy = stated.latent_heat / *phases.latent_heat;

  const double unit = unit_of(Quantity::specific_heat, units);
  const double excess =
      ThermalEos(model.eos()).excess_heat_capacity(phases.lattice.liquid_density, temperature);
  const double capacity = stated.liquid_specific_heat / unit - excess;
  Heat& heat = problem.heat.value();
  heat.specific_heat = capacity / properties.critical_temperature;
  constexpr double least = 1.5, most = 300;
  if (heat.specific_heat < least || heat.specific_heat > most) {
    const bool is_low = heat.specific_heat < least;
    const double nearest =
        unit * (excess + (is_low ? least : most) * properties.critical_temperature);
    throw ParameterError(
        "units", "liquid_specific_heat",
        fmt::format("with the latent heat {} J/kg and the saturation temperature {} K, the "
                    "equation of state has no liquid of that specific heat: give "
                    "units.liquid_specific_heat = {:.3g} J/(kg K) or {}, or another "
                    "fluid.eos",
                    stated.latent_heat, stated.saturation_temperature,
                    nearest * (is_low ? 1.01 : 0.99), is_low ? "more" : "less"));
  }
  const double per_diffusivity = capacity * unit_of(Quantity::conductivity, units);
  heat.liquid_diffusivity =
      stated.liquid_conductivity / (per_diffusivity * phases.lattice.liquid_density);
  heat.gas_diffusivity = stated.gas_conductivity / (per_diffusivity * phases.lattice.gas_density);
}

constexpr double stand_in_temperature = 0.7;

Units units_of_stand_in(const Properties& properties, double spacing) {
  constexpr double density = 1000, viscosity = 1e-6;
  return {spacing, properties.viscosity * spacing * spacing / viscosity,
          density / properties.two_phase.value().lattice.liquid_density};
}

}  // namespace

Units match_fluid(Problem& problem, const StatedUnits& stated, const StepDemands& demands) {
  check_ratio(stated);
  Fluid& fluid = problem.fluid;
  problem.scheme.kelvin_k1 = true;
  std::shared_ptr<const Model> model;
  try {
    fluid.reduced_temperature =
        temperature_for_ratio(fluid, stated.liquid_density / stated.gas_density);
    model = model_with_interface(fluid, problem.scheme);
  } catch (const InputError& error) {
    throw ParameterError("units", "gas_density", error.what());
  }
  const TimeStepChoice choice(*model, demands);
  const double step = choice.choose(stated);
  const double liquid_density = model->interface("[units]").phases().liquid_density;
  Units units{stated.spacing, step, stated.liquid_density / liquid_density};
  const auto [tau, gas_tau] = choice.relaxation_times(stated, step);
  fluid.tau = tau;
  fluid.gas_tau = gas_tau;
  if (step != choice.untuned(stated)) {
    problem.scheme.kelvin_k1 = false;
    fluid.surface_tension = stated.surface_tension / unit_of(Quantity::surface_tension, units);
  }
  if (problem.heat) match_heat(problem, *model, stated, units);
  return units;
}

Units match_any_fluid(Problem& problem, double spacing) {
  problem.fluid.reduced_temperature = stand_in_temperature;
  return units_of_stand_in(derive_properties(problem.fluid, problem.scheme), spacing);
}

void require_stated_fluid(const Problem& problem) {
  if (!problem.units || problem.fluid.reduced_temperature != stand_in_temperature) return;
  const Units units =
      units_of_stand_in(derive_properties(problem.fluid, problem.scheme), problem.units->spacing);
  if (units.time_step != problem.units->time_step || units.density != problem.units->density)
    return;
  throw InputError(
      "the units give only the spacing, which is enough for a permeability alone: give the fluid's "
      "densities, viscosities and surface tension too");
}

}  // namespace meniscus::detail
