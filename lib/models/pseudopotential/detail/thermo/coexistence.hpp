#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <optional>

namespace meniscus::detail {

// These functions need a fluid below its critical temperature. See "Coexisting densities" in
// docs/method.md for the equations and their sources.

/// The two ends of the unstable range of densities, in which the pressure falls as the density
/// rises.
struct Spinodals {
  double gas_density;
  double liquid_density;
};

Spinodals spinodals(const EquationOfState& eos);

/// A node that is denser than this counts as liquid.
inline double surface_density(const Coexistence& phases) {
  return (phases.gas_density + phases.liquid_density) / 2;
}

/// Returns the phases in thermodynamic equilibrium, between which the integral of (p_sat - p) /
/// rho^2 over rho vanishes.
Coexistence maxwell_construction(const EquationOfState& eos);

/// Returns the phases that coexist in the continuum limit of the pseudopotential model. By the
/// paper's Eq. (1), the integral of (p_sat - p) psi' / psi^(1 + epsilon) between them vanishes. The
/// result is empty if there is no solution, as happens for a cold fluid at a small epsilon.
std::optional<Coexistence> mechanical_stability(const EquationOfState& eos, double epsilon);

}  // namespace meniscus::detail
