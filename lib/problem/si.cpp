#include <fmt/format.h>

#include <meniscus/problem/detail/given_speeds.hpp>
#include <meniscus/problem/detail/model_choice.hpp>
#include <meniscus/problem/detail/si/immiscible_units.hpp>
#include <meniscus/problem/detail/si/lattice_fluid.hpp>
#include <meniscus/problem/detail/si/to_lattice.hpp>
#include <meniscus/problem/si.hpp>

namespace meniscus {
namespace {

using namespace detail;

template <class Part>
void refuse_chosen_values(Part given) {
  Part untouched;
  const ParameterTable table = parameters_of(given), defaults = parameters_of(untouched);
  for (std::size_t i = 0; i < table.parameters.size(); ++i) {
    const Parameter& parameter = table.parameters[i];
    const Scalar value = parameter.values(0).front();
    if (!parameter.si_source.empty() && std::holds_alternative<double>(value) &&
        value != defaults.parameters[i].values(0).front())
      refuse_as_chosen(table.name, parameter);
  }
}

void refuse_thermal_properties(StatedUnits stated) {
  for (const Parameter& parameter : heat_parameters_of(stated)) {
    if (*std::get<double*>(parameter.slot) == 0) continue;
    throw InputError(
        fmt::format("{} is given, but the problem has no heat: give it heat, or leave out the "
                    "thermal properties",
                    parameter.key));
  }
}

/// No interface is less than 2 nodes wide, and none is 2 metres wide, so both may be given.
double width_in_nodes(double given, double spacing) {
  const double width = given < 2 ? to_lattice(given, spacing) : given;
  if (width >= 2 && width <= 200) return width;
  throw ParameterError(
      "fluid", "interface_width",
      fmt::format("fluid.interface_width is {}: give 2 to 200 nodes, or {:.3g} to {:.3g} m", given,
                  2 * spacing, 200 * spacing));
}

StepDemands step_demands_of(const Problem& problem, const StatedUnits& stated) {
  if (problem.scheme.source == Source::none) {
    throw ParameterError("scheme", "source",
                         "[units] needs a source term to tune the fluid: remove scheme.source");
  }
  if (problem.scheme.kelvin_k1 && stated.time_step > 0) {
    throw ParameterError(
        "scheme", "k1",
        "scheme.k1 = \"kelvin\" fixes the time step: remove it, or units.time_step");
  }
  // In these units the shapes lie on the grid already, while the speeds are still in m/s.
  const Units provisional{stated.spacing, stated.spacing};
  return {highest_given_speed(to_lattice(problem, provisional)),
          problem.scheme.kelvin_k1 || problem.heat};
}

}  // namespace

Problem from_si(Problem problem, const StatedUnits& stated, bool needs_fluid) {
  return from_si_with(std::move(problem), stated, needs_fluid, {});
}

Problem detail::from_si_with(Problem problem, const StatedUnits& stated, bool needs_fluid,
                             const SiExtras& extras) {
  if (problem.units)
    throw InputError(
        "the problem has units, so it is on the lattice already: convert it only once");
  if (problem.fluid.eos == Eos::custom)
    throw InputError(
        "a custom isotherm has one density ratio, and so cannot be fitted to a fluid in SI: give "
        "another fluid.eos");
  const bool states_fluid = stated.liquid_density != 0 || stated.gas_density != 0;
  if (!problem.fluid.model) problem.fluid.model = default_model_in_si(problem);
  if (!states_fluid && !needs_fluid) problem.fluid.model = FluidModel::pseudopotential;
  refuse_other_model(problem);
  check_stated_units(stated, problem, needs_fluid);
  if (!problem.heat) refuse_thermal_properties(stated);
  refuse_chosen_values(problem.fluid);
  refuse_chosen_values(problem.scheme);
  if (problem.heat) refuse_chosen_values(*problem.heat);
  if (std::optional<double>& width = problem.fluid.interface_width)
    width = width_in_nodes(*width, stated.spacing);
  const Units units = is_immiscible(problem.fluid) ? match_mixture(problem, stated, extras)
                      : states_fluid
                          ? match_fluid(problem, stated, step_demands_of(problem, stated))
                          : match_any_fluid(problem, stated.spacing);
  problem = to_lattice(std::move(problem), units);
  if (states_fluid && needs_fluid && !is_immiscible(problem.fluid))
    refuse_compressed_vapour(problem, stated, extras);
  return problem;
}

Index steps_in(double seconds, const std::optional<Units>& units) {
  if (!units) throw InputError("a time in seconds needs units: give those of a problem in SI");
  return steps_of_time(seconds, *units, "the time");
}

}  // namespace meniscus
