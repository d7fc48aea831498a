#include <meniscus/case/detail/parameter_reader.hpp>
#include <meniscus/case/detail/units/stated_fluid.hpp>

namespace meniscus::detail {
namespace {

Parameter stated_value(const char* key, double& value, Quantity quantity, const char* example) {
  return Parameter(key, &value).of(quantity).required(example);
}

}  // namespace

std::vector<Parameter> flow_parameters_of(StatedFluid& stated) {
  return {
      stated_value("spacing", stated.spacing, Quantity::length, "1e-5"),
      stated_value("liquid_density", stated.liquid_density, Quantity::density, "998"),
      stated_value("gas_density", stated.gas_density, Quantity::density, "1.2"),
      stated_value("liquid_viscosity", stated.liquid_viscosity, Quantity::dynamic_viscosity,
                   "1e-3"),
      stated_value("gas_viscosity", stated.gas_viscosity, Quantity::dynamic_viscosity, "1.8e-5"),
      stated_value("surface_tension", stated.surface_tension, Quantity::surface_tension, "0.072")};
}

std::vector<Parameter> heat_parameters_of(StatedFluid& stated) {
  return {
      stated_value("saturation_temperature", stated.saturation_temperature, Quantity::temperature,
                   "373"),
      stated_value("latent_heat", stated.latent_heat, Quantity::latent_heat, "2.26e6"),
      stated_value("liquid_specific_heat", stated.liquid_specific_heat, Quantity::specific_heat,
                   "4220"),
      stated_value("liquid_conductivity", stated.liquid_conductivity, Quantity::conductivity,
                   "0.68"),
      stated_value("gas_conductivity", stated.gas_conductivity, Quantity::conductivity, "0.025")};
}

ParameterTable parameters_of(StatedFluid& stated) {
  ParameterTable table{"units", flow_parameters_of(stated)};
  table.parameters.push_back(Parameter("time_step", &stated.time_step).of(Quantity::time));
  for (const Parameter& parameter : heat_parameters_of(stated))
    table.parameters.push_back(parameter);
  return table;
}

StatedFluid read_stated_fluid(const Section& units) {
  StatedFluid stated;
  const std::vector<Parameter> parameters = parameters_of(stated).parameters;
  units.allow(keys_of(parameters));
  read_parameters(units, parameters, 0, {});
  for (const Parameter& parameter : parameters) {
    const double value = *std::get<double*>(parameter.slot);
    // The bounds keep every product of these values finite.
    if (!units.has(parameter.key) || (value >= 1e-30 && value <= 1e30)) continue;
    units.fail(parameter.key, fmt::format("units.{} is {}: give a number above 0, in {}",
                                          parameter.key, value, symbol_of(parameter.quantity)));
  }
  return stated;
}

void require_stated(const Section& units, const std::vector<Parameter>& parameters) {
  std::vector<std::string> lines;
  for (const Parameter& parameter : parameters) {
    if (units.has(parameter.key)) continue;
    lines.push_back(fmt::format("{} = {} (in {})", parameter.key, parameter.example,
                                symbol_of(parameter.quantity)));
  }
  if (lines.empty()) return;
  units.fail("", fmt::format("[units] is not complete: add {} such as {}",
                             lines.size() == 1 ? "a line" : "lines", fmt::join(lines, ", ")));
}

}  // namespace meniscus::detail
