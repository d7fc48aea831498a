#pragma once

#include <meniscus/solver/simulation.hpp>
#include <string>
#include <vector>

namespace meniscus {

/// The energy that has entered the fluid from the sides and solids of one name: by conduction and,
/// at an open side, as the enthalpy of the mass that crosses. What leaves counts as negative.
struct HeatFlow {
  /// The name of the solid or the side. A side without one is called by its place, such as "y-".
  /// "solids" stands for the solids without a name, and "domain" for the sides that are not listed.
  std::string name;
  /// The energy that entered in the last step.
  double heat_flow = 0;
  /// The energy that has entered since the run began. Over all names, it adds up to the change of
  /// `Statistics::energy` since the end of `Heat::frozen_steps`.
  double heat_in = 0;
};

/// Returns the heat flow of each listed side that is not a symmetry, of each named solid, and of
/// any other wall that has a temperature or a heat flux. The list is empty for a problem without
/// heat. If ranks share the simulation, all must call this together, and all get the same result.
/// @param simulation The simulation to measure.
/// @throws RunError if the run has diverged.
std::vector<HeatFlow> heat_flows(const Simulation& simulation);

/// What follows from a problem's fluid and its `Heat`. Temperatures are reduced. Energies are in
/// the units of `Heat`, so a pressure counts towards one after division by the fluid's scale.
struct HeatProperties {
  /// The heat flux per unit gradient of the reduced temperature, in each phase.
  double liquid_conductivity = 0;
  double gas_conductivity = 0;
  /// Returns the pressure, as in field files.
  std::function<double(double density, double reduced_temperature)> pressure;
  /// Returns the enthalpy of a unit mass.
  std::function<double(double density, double reduced_temperature)> enthalpy;
  /// Returns the density of a phase, or nothing if the phase cannot exist in that state.
  std::function<std::optional<double>(Phase phase, double pressure, double reduced_temperature)>
      density;
  /// Returns c_p, per unit of reduced temperature.
  std::function<double(double density, double reduced_temperature)> heat_capacity{};
};

/// Checks a problem with heat, and computes its thermal properties. It needs no `Runtime`.
/// @param problem The problem, which must have `Problem::heat`.
/// @throws InputError if it has none, or cannot be run.
HeatProperties heat_properties(const Problem& problem);

}  // namespace meniscus
