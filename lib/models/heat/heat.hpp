#pragma once

#include <meniscus/support/vector.hpp>

namespace meniscus {

/// Makes the temperature a field, which starts at the fluid's; see docs/heat.md.
///
/// Temperatures are "reduced": they are divided by the critical temperature. Energies are in the
/// units of the equation of state before `Fluid::scale` is applied.
struct Heat {
  /// The specific heat c_v of the dilute gas at constant volume, per unit of lattice temperature.
  double specific_heat = 6;
  /// These give each phase its conductivity, which is the diffusivity times the specific heat and
  /// the phase's density at saturation. A fluid above its critical point has the gas's diffusivity,
  /// at the density that fills the domain.
  double liquid_diffusivity = 0.05;
  double gas_diffusivity = 0.1;
  /// Every node keeps its initial temperature for this many steps, so that interfaces and the
  /// hydrostatic pressure can settle without heating the fluid. No heat flows until then.
  Index frozen_steps = 0;
};

}  // namespace meniscus
