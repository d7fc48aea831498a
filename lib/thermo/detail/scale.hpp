#pragma once

#include <meniscus/thermo/detail/equation_of_state.hpp>

namespace meniscus::detail {

/// The fluid's equation of state, with the scale that it gives, that its interface width needs, or
/// the default. Throws InputError.
EquationOfState scaled_equation_of_state(const Fluid& fluid, std::optional<double> epsilon = {});

}  // namespace meniscus::detail
