#pragma once

#include <meniscus/units/units.hpp>
#include <optional>
#include <string>

// A value in SI is its value in lattice units times `unit_of`. Nothing here throws.

namespace meniscus {

/// The kinds of physical quantity. Those from `mass` on are totals, which in two dimensions are per
/// metre of depth.
enum class Quantity {
  number,
  length,
  area,
  time,
  rate,
  velocity,
  acceleration,
  density,
  pressure,
  force_density,
  surface_tension,
  kinematic_viscosity,
  dynamic_viscosity,
  temperature,  ///< On the lattice this is the reduced temperature.
  latent_heat,
  specific_heat,  ///< On the lattice this is per unit of reduced temperature.
  conductivity,   ///< The same holds for this.
  heat_flux,
  mass,
  mass_flow,
  momentum,
  force,
  torque,
  kinetic_energy,
  heat,  ///< Internal energy, which has another lattice unit than kinetic energy has.
  heat_flow,
  volume,
};

/// Returns the lattice unit of a quantity, in SI.
/// @param quantity The kind of quantity.
/// @param units Usually `Problem::units`. If it is empty, the result is 1.
/// @param dimension 2 or 3, which matters only for totals.
double unit_of(Quantity quantity, const std::optional<Units>& units, int dimension = 3);

/// Returns the symbol of a quantity's SI unit, such as "m/s".
/// @param quantity The kind of quantity.
/// @param dimension 2 or 3, which matters only for totals.
std::string symbol_of(Quantity quantity, int dimension = 3);

}  // namespace meniscus
