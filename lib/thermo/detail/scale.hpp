#pragma once

#include <meniscus/thermo/detail/equation_of_state.hpp>

namespace meniscus::detail {

struct ScaledFluid {
  EquationOfState eos;
  /// The result of the Maxwell construction, if the fluid has two phases.
  std::optional<Coexistence> maxwell;
};

/// Resolves the factor on a fluid's pressure: the given one, the one that its interface width
/// needs, or the default. Throws InputError.
ScaledFluid scaled_fluid(const Fluid& fluid, std::optional<double> epsilon = {});

}  // namespace meniscus::detail
