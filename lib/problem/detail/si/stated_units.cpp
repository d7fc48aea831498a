#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>

namespace meniscus::detail {
namespace {

Parameter stated_value(const char* key, double& value, Quantity quantity, const char* example,
                       const std::string& meaning) {
  return Parameter(key, &value, meaning + ", in " + symbol_of(quantity) + '.')
      .of(quantity)
      .required(example);
}

double value_of(const Parameter& parameter) { return *std::get<double*>(parameter.slot); }

}  // namespace

std::vector<Parameter> heat_parameters_of(StatedUnits& stated) {
  return {stated_value("saturation_temperature", stated.saturation_temperature,
                       Quantity::temperature, "373", "The temperature of those densities"),
          stated_value("latent_heat", stated.latent_heat, Quantity::latent_heat, "2.26e6",
                       "The heat of evaporation"),
          stated_value("liquid_specific_heat", stated.liquid_specific_heat, Quantity::specific_heat,
                       "4220", "The liquid's c_p"),
          stated_value("liquid_conductivity", stated.liquid_conductivity, Quantity::conductivity,
                       "0.68", "The liquid's thermal conductivity"),
          stated_value("gas_conductivity", stated.gas_conductivity, Quantity::conductivity, "0.025",
                       "The gas's thermal conductivity")};
}

ParameterTable parameters_of(StatedUnits& stated) {
  ParameterTable table{
      "units",
      {stated_value("spacing", stated.spacing, Quantity::length, "1e-5",
                    "The distance between two nodes"),
       stated_value("liquid_density", stated.liquid_density, Quantity::density, "998",
                    "The liquid's density"),
       stated_value("gas_density", stated.gas_density, Quantity::density, "1.2",
                    "The gas's density"),
       stated_value("liquid_viscosity", stated.liquid_viscosity, Quantity::dynamic_viscosity,
                    "1e-3", "The liquid's dynamic viscosity"),
       stated_value("gas_viscosity", stated.gas_viscosity, Quantity::dynamic_viscosity, "1.8e-5",
                    "The gas's dynamic viscosity"),
       stated_value("surface_tension", stated.surface_tension, Quantity::surface_tension, "0.072",
                    "The surface tension"),
       Parameter("time_step", &stated.time_step,
                 "The duration of a step, in s. By default it is chosen.")
           .of(Quantity::time)}};
  for (const Parameter& parameter : heat_parameters_of(stated))
    table.parameters.push_back(parameter);
  return table;
}

void check_stated_value(const Parameter& parameter) {
  const double value = value_of(parameter);
  // The bounds keep every product of these values finite.
  if (value >= 1e-30 && value <= 1e30) return;
  throw ParameterError("units", parameter.key,
                       fmt::format("units.{} is {}: give a number above 0, in {}", parameter.key,
                                   value, symbol_of(parameter.quantity)));
}

void check_stated_units(StatedUnits stated, const Problem& problem, bool needs_fluid) {
  const std::vector<Parameter> parameters = parameters_of(stated).parameters;
  // The spacing comes first, and the keys of heat last.
  std::size_t needed = parameters.size() - (problem.heat ? 0 : heat_parameters_of(stated).size());
  if (!needs_fluid && stated.liquid_density == 0 && stated.gas_density == 0) needed = 1;
  const bool has_one_fluid = is_immiscible(problem.fluid) && !names_both_fluids(problem);
  const bool states_gas = stated.gas_density != 0 || stated.gas_viscosity != 0;
  const bool states_liquid =
      stated.liquid_density != 0 || stated.liquid_viscosity != 0 || !states_gas;
  const auto is_spared = [&](const std::string& key) {
    const auto is_of = [&](const char* fluid) { return key.rfind(fluid, 0) == 0; };
    return has_one_fluid && (key == "surface_tension" || (is_of("gas") && !states_gas) ||
                             (is_of("liquid") && !states_liquid));
  };
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    if (value_of(parameter) != 0) {
      check_stated_value(parameter);
    } else if (i < needed && !parameter.example.empty() && !is_spared(parameter.key)) {
      lines.push_back(fmt::format("{} = {} (in {})", parameter.key, parameter.example,
                                  symbol_of(parameter.quantity)));
    }
  }
  if (lines.empty()) return;
  throw ParameterError("units", "",
                       fmt::format("[units] is not complete: add {} such as {}",
                                   lines.size() == 1 ? "a line" : "lines", fmt::join(lines, ", ")));
}

void refuse_as_chosen(const std::string& table, const Parameter& parameter) {
  throw ParameterError(
      table, parameter.key,
      fmt::format("{}.{} is in lattice units, and in a case with [units] it follows from {} "
                  "there: remove it",
                  table, parameter.key, parameter.si_source));
}

}  // namespace meniscus::detail
