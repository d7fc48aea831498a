#pragma once

#include <functional>
#include <meniscus/collision/scheme.hpp>
#include <meniscus/models/fluid.hpp>
#include <optional>

namespace meniscus {

/// The properties of a fluid below its critical point, or of two immiscible fluids.
struct TwoPhaseProperties {
  /// The two phases by the Maxwell construction.
  Coexistence maxwell;
  /// The two phases by the mechanical stability condition, which is the scheme's continuum limit.
  /// It is empty where that condition has no solution.
  std::optional<Coexistence> continuum;
  /// The two phases that a simulation has over a flat interface along an axis of the grid.
  Coexistence lattice;
  /// In lattice units, as predicted from the profile of the flat interface.
  double surface_tension = 0;
  /// The density jump over the steepest slope, in nodes.
  double interface_width = 0;
  /// The square root of dp/drho in the gas, by which the Mach number is judged.
  double vapour_sound_speed = 0;
  /// The heat that evaporates a unit mass, in the units of `Heat`. It is empty for the Shan-Chen
  /// fluid and for a custom isotherm.
  std::optional<double> latent_heat{};
};

/// What follows from a fluid and a scheme.
struct Properties {
  /// The input with every default filled in. If the phases have different relaxation times, a
  /// rate that follows the local one stays empty.
  Fluid fluid;
  Scheme scheme;
  /// These two are 0 for a custom isotherm.
  double critical_temperature = 0;
  double critical_density = 0;
  /// The kinematic viscosity of the liquid, which is the gas's too unless Fluid::gas_tau is given.
  double viscosity = 0;
  /// This is empty for a fluid of one phase.
  std::optional<TwoPhaseProperties> two_phase;
  /// The equation of state, including the fluid's scale. It is the pressure of field files.
  /// The immiscible model has none, and this returns 0.
  std::function<double(double density)> pressure;
  /// The kinematic viscosity at a density.
  std::function<double(double density)> viscosity_at;
};

/// Checks a fluid and a scheme, and computes what follows from them. It needs no `Runtime`.
/// @param fluid The fluid, as a `Problem` has it.
/// @param scheme The scheme, on which the densities and the surface tension depend.
/// @throws InputError if the two cannot be run.
Properties derive_properties(const Fluid& fluid, const Scheme& scheme = {});

}  // namespace meniscus
