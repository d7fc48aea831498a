#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>

namespace meniscus::detail {

struct ScaledFluid {
  EquationOfState eos;
  /// The result of the Maxwell construction, if the fluid has two phases.
  std::optional<Coexistence> maxwell;
};

/// Determines the factor that multiplies a fluid's pressure. It is the given scale, or the one that
/// yields the given interface width, or else the default in "Equations of state" in docs/method.md.
/// Throws InputError.
ScaledFluid scaled_fluid(const Fluid& fluid, std::optional<double> epsilon = {});

}  // namespace meniscus::detail
