#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/models/properties.hpp>

// The relaxation rates that follow from a fluid's relaxation times and a scheme's own rates.

namespace meniscus::detail {

inline bool has_two_viscosities(const Fluid& fluid) {
  return fluid.gas_tau.value_or(fluid.tau) != fluid.tau;
}

/// Checks the relaxation times and the given rates, and fills in the other rates. With two
/// viscosities, those that follow the local tau stay empty. Throws InputError.
Rates resolved_rates(const Fluid& fluid, const Rates& given);

// These take properties whose rates have been resolved.

RelaxationRates liquid_rates(const Properties& properties);
std::optional<GasViscosity> gas_viscosity(const Properties& properties);
/// Returns the function of `Properties::viscosity_at`.
std::function<double(double)> viscosity_law(const Properties& properties);

}  // namespace meniscus::detail
