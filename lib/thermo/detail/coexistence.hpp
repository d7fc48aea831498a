#pragma once

#include <meniscus/thermo/detail/equation_of_state.hpp>
#include <optional>

namespace meniscus::detail {

// Everything here needs a fluid below its critical point.

/// The two ends of the unstable range of densities, in which the pressure falls as the density rises.
struct Spinodals {
  double gas_density;
  double liquid_density;
};

Spinodals spinodals(const EquationOfState& eos);

/// A node that is denser than this counts as liquid.
inline double surface_density(const Coexistence& phases) {
  return (phases.gas_density + phases.liquid_density) / 2;
}

/// Thermodynamic equilibrium: the integral of (p_sat - p) / rho^2 between the phases vanishes.
Coexistence maxwell_construction(const EquationOfState& eos);

/// The pseudopotential model's equilibrium in the continuum limit, the paper's Eq. (1): the
/// integral of (p_sat - p) psi' / psi^(1 + epsilon) vanishes. Cold fluids have none at a small
/// epsilon.
std::optional<Coexistence> mechanical_stability(const EquationOfState& eos, double epsilon);

}  // namespace meniscus::detail
