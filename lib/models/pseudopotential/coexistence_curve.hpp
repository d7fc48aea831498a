#pragma once

#include <meniscus/models/fluid.hpp>
#include <optional>

// The theoretical coexistence of a fluid's two phases. Unlike `derive_properties`, these functions
// do not require that the lattice can hold the interface, so they cover the whole curve.

namespace meniscus {

/// Returns the two phases in thermodynamic equilibrium, by the Maxwell construction.
/// @param fluid A fluid below its critical point.
/// @throws InputError if the fluid is invalid or has one phase.
Coexistence maxwell_coexistence(const Fluid& fluid);

/// Returns the two phases that satisfy the mechanical stability condition, which is the continuum
/// limit of the scheme.
/// @param fluid A fluid below its critical point.
/// @param epsilon The scheme's parameter; see `Scheme::epsilon`.
/// @return Empty if the condition has no solution, as for a cold fluid at a small epsilon.
/// @throws InputError if the fluid is invalid or has one phase, or if epsilon is not finite.
std::optional<Coexistence> continuum_coexistence(const Fluid& fluid, double epsilon);

}  // namespace meniscus
