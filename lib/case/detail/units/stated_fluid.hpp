#pragma once

#include <meniscus/case/detail/text/section.hpp>
#include <meniscus/problem/detail/parameters.hpp>

namespace meniscus::detail {

/// The keys of [units], in SI. A value that is not given is 0.
struct StatedFluid {
  double spacing = 0;
  double liquid_density = 0, gas_density = 0;
  double liquid_viscosity = 0, gas_viscosity = 0;
  double surface_tension = 0;
  double time_step = 0;
  double saturation_temperature = 0, latent_heat = 0, liquid_specific_heat = 0;
  double liquid_conductivity = 0, gas_conductivity = 0;
};

/// Returns the keys that every fluid needs.
std::vector<Parameter> flow_parameters_of(StatedFluid& stated);
/// Returns the keys that a case with [heat] needs too.
std::vector<Parameter> heat_parameters_of(StatedFluid& stated);
ParameterTable parameters_of(StatedFluid& stated);

/// Reads [units], and refuses unknown keys and values that are not positive.
StatedFluid read_stated_fluid(const Section& units);

/// Throws an InputError that names all of these keys which the table lacks.
void require_stated(const Section& units, const std::vector<Parameter>& parameters);

}  // namespace meniscus::detail
