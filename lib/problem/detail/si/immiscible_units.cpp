#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/detail/si/immiscible_units.hpp>
#include <meniscus/problem/detail/si/to_lattice.hpp>
#include <meniscus/units/conversion.hpp>
#include <tuple>

namespace meniscus::detail {
namespace {

void give_fluids(Fluid& fluid, const StatedUnits& stated, const Units& units) {
  const double per_viscosity = 3 / unit_of(Quantity::kinematic_viscosity, units);
  fluid.liquid_density = stated.liquid_density / units.density;
  fluid.gas_density = stated.gas_density / units.density;
  fluid.tau = 0.5 + per_viscosity * stated.liquid_viscosity / stated.liquid_density;
  fluid.gas_tau = 0.5 + per_viscosity * stated.gas_viscosity / stated.gas_density;
  if (stated.surface_tension > 0)
    fluid.surface_tension = stated.surface_tension / unit_of(Quantity::surface_tension, units);
}

/// Two digits are the same on every rank and in every release of the compiler.
double rounded_down(double step) {
  const double unit = std::pow(10, std::floor(std::log10(step)) - 1);
  return to_lattice(std::floor(step / unit * (1 + 1e-9)) * unit, 1);
}

}  // namespace

Units match_mixture(Problem& problem, StatedUnits stated, const SiExtras& extras) {
  const bool has_liquid = stated.liquid_density > 0, has_gas = stated.gas_density > 0;
  if (!has_liquid)
    std::tie(stated.liquid_density, stated.liquid_viscosity) =
        std::pair(stated.gas_density, stated.gas_viscosity);
  if (!has_gas)
    std::tie(stated.gas_density, stated.gas_viscosity) =
        std::pair(stated.liquid_density, stated.liquid_viscosity);
  if (has_liquid != has_gas) {
    stated.surface_tension = 0;
    // The default fill is the gas, which may not be the fluid that is stated.
    Initial& initial = problem.initial;
    if (initial.regions.empty() && has_liquid) initial.fill = Phase::liquid;
    if (initial.fill != decltype(initial.fill){has_liquid ? Phase::liquid : Phase::gas}) {
      throw ParameterError(
          "units", "",
          has_liquid ? "the gas fills the domain, but is not stated: give units.gas_density and "
                       "units.gas_viscosity, or initial.fill = \"liquid\""
                     : "the liquid fills the domain, but is not stated: give units.liquid_density "
                       "and units.liquid_viscosity");
    }
  }

  // The estimates hold in any units. In these, a ramp takes many steps.
  const double most_viscosity = std::max(stated.liquid_viscosity / stated.liquid_density,
                                         stated.gas_viscosity / stated.gas_density);
  Units units{stated.spacing, 1e-3 * stated.spacing * stated.spacing / most_viscosity,
              std::max(stated.liquid_density, stated.gas_density)};
  Problem trial = to_lattice(problem, units);
  give_fluids(trial.fluid, stated, units);
  if (extras.add_shapes) extras.add_shapes(trial);
  check_geometry(trial);
  for (std::size_t i = 0; i < trial.sides.size(); ++i) {
    const double steps = i < extras.ramp_times.size() ? extras.ramp_times[i] / units.time_step : 0;
    trial.sides[i].ramp_steps = steps > 0 ? std::llround(std::min(steps, 1e18)) : 0;
  }
  const Demands demands = demands_of(trial, Mixture(trial.fluid, trial.scheme));
  units.time_step = stated.time_step > 0
                        ? stated.time_step
                        : rounded_down(units.time_step / demands.strictest().lattice_speed);
  give_fluids(problem.fluid, stated, units);
  constexpr double highest_resolved_reynolds = 100, usual_constant = 0.1;
  if (!problem.scheme.smagorinsky && demands.node_reynolds > highest_resolved_reynolds)
    problem.scheme.smagorinsky = usual_constant;
  return units;
}

void refuse_compressed_vapour(Problem problem, const StatedUnits& stated, const SiExtras& extras) {
  const bool has_open_side = std::any_of(problem.sides.begin(), problem.sides.end(),
                                         [](const Side& side) { return is_open(side.type); });
  if (extras.is_resumed || !has_open_side || !std::holds_alternative<Phase>(problem.initial.fill))
    return;
  const Units units = problem.units.value();
  const double sound =
      derive_properties(problem.fluid, problem.scheme).two_phase.value().vapour_sound_speed;
  problem.fluid = {};
  problem.fluid.model = FluidModel::immiscible;
  give_fluids(problem.fluid, stated, units);
  if (extras.add_shapes) extras.add_shapes(problem);
  check_geometry(problem);
  const double pressure = demands_of(problem, Mixture(problem.fluid, {})).pressure_of_gas_flow;
  const double compression = pressure / (stated.gas_density / units.density * sound * sound);
  constexpr double most_compression = 0.1;
  if (compression <= most_compression) return;
  throw ParameterError(
      "fluid", "model",
      fmt::format(
          "the vapour's own flow takes about {:.2g} Pa, which would compress it by {:.0f}%, "
          "and 10% is the most: give fluid.model = \"immiscible\" if no phase changes, or "
          "drive the flow {:.2g} times more slowly",
          pressure * unit_of(Quantity::pressure, units), 100 * compression,
          1.05 * compression / most_compression));
}

}  // namespace meniscus::detail
