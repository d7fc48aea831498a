#include <algorithm>
#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>

#include "convert/functions.hpp"
#include "convert/records.hpp"
#include "solver_thread.hpp"

namespace meniscus::python {
namespace {

using detail::parameters_of;

int dimension_of(const Size& size) { return static_cast<int>(size.size()); }

/// Reads a class that has nothing but the parameters of its table.
template <class Value>
Value plain_from(nb::handle record, const char* class_name, const char* name) {
  Value value;
  if (record.is_none()) return value;
  require_class(record, class_name, name);
  read_attributes(record, parameters_of(value).parameters, 3);
  return value;
}

std::string word_from(nb::handle value, const std::string& name) {
  if (!nb::isinstance<nb::str>(value)) refuse(value, name, "a word");
  return nb::cast<std::string>(value);
}

nb::list list_from(nb::handle value, const std::string& name) {
  if (!nb::isinstance<nb::iterable>(value)) refuse(value, name, "a list");
  return nb::list(value);
}

Region region_from(nb::handle given, const Size& size) {
  require_class(given, "Region", "an entry of Initial.regions");
  Region region{
      choice_from(word_from(given.attr("phase"), "Region.phase"), phase_names(), "Region.phase"),
      shape_from(given.attr("shape"), size, "Region.shape")};
  read_attributes(given, parameters_of(region), dimension_of(size));
  return region;
}

Initial initial_from(nb::handle given, const Problem& problem) {
  require_class(given, "Initial", "Problem.initial");
  const Size& size = problem.domain.size;
  Initial initial;
  read_attributes(given, parameters_of(initial).parameters, dimension_of(size));
  for (const nb::handle region : list_from(given.attr("regions"), "Initial.regions"))
    initial.regions.push_back(region_from(region, size));
  initial.state = state_function_from(given.attr("state"), problem, "Initial.state");
  initial.temperature =
      scalar_function_from(given.attr("temperature"), size, "Initial.temperature");
  return initial;
}

}  // namespace

Domain domain_from(nb::handle given) {
  require_class(given, "Domain", "the domain");
  Domain domain;
  const std::vector<detail::Parameter> parameters = parameters_of(domain).parameters;
  read_attributes(given, {parameters.front()}, 3);
  read_attributes(given, parameters, detail::Grid(domain).dimension());
  domain.wall.velocity =
      vector_function_from(given.attr("wall_velocity"), domain.size, "Domain.wall_velocity");
  return domain;
}

Fluid fluid_from(nb::handle given) {
  require_class(given, "Fluid", "the fluid");
  Fluid fluid;
  std::vector<detail::Parameter> parameters = parameters_of(fluid).parameters;
  if (given.attr("eos").equal(nb::str("custom"))) {
    fluid.eos = Eos::custom;
    parameters.erase(std::find_if(parameters.begin(), parameters.end(),
                                  [](const detail::Parameter& one) { return one.key == "eos"; }));
  }
  read_attributes(given, parameters, 3);
  const nb::object isotherm = given.attr("isotherm");
  if (isotherm.is_none()) return fluid;
  require_class(isotherm, "Isotherm", "Fluid.isotherm");
  fluid.isotherm.max_density = number_from(isotherm.attr("max_density"), "Isotherm.max_density");
  fluid.isotherm.pressure = [pressure = Held(isotherm.attr("pressure"))](double density) {
    const nb::gil_scoped_acquire acquired;
    return number_from(pressure.get()(density), "the result of Isotherm.pressure");
  };
  return fluid;
}

Scheme scheme_from(nb::handle scheme) { return plain_from<Scheme>(scheme, "Scheme", "the scheme"); }

Execution execution_from(nb::handle execution) {
  return plain_from<Execution>(execution, "Execution", "the execution");
}

OutputPlan output_from(nb::handle output) {
  return plain_from<OutputPlan>(output, "OutputPlan", "the output");
}

std::optional<Units> units_from(nb::handle units) {
  if (units.is_none()) return std::nullopt;
  return plain_from<Units>(units, "Units", "the units");
}

StatedUnits stated_units_from(nb::handle stated) {
  return plain_from<StatedUnits>(stated, "StatedUnits", "the stated units");
}

Solid solid_from(nb::handle given, const Size& size) {
  require_class(given, "Solid", "a solid");
  Solid solid{shape_from(given.attr("shape"), size, "Solid.shape")};
  read_attributes(given, parameters_of(solid.wall), dimension_of(size));
  solid.wall.velocity = vector_function_from(given.attr("velocity"), size, "Solid.velocity");
  solid.name = word_from(given.attr("name"), "Solid.name");
  if (const nb::object center = given.attr("torque_center"); !center.is_none())
    solid.torque_center = vector_from(center, "Solid.torque_center", dimension_of(size));
  return solid;
}

Side side_from(nb::handle given, const Size& size) {
  require_class(given, "Side", "a side");
  Side side;
  read_attributes(given, parameters_of(side), dimension_of(size));
  side.wall.velocity =
      vector_function_from(given.attr("wall_velocity"), size, "Side.wall_velocity");
  if (const nb::object shape = given.attr("shape"); !shape.is_none())
    side.shape = shape_from(shape, size, "Side.shape");
  side.name = word_from(given.attr("name"), "Side.name");
  return side;
}

Force force_from(nb::handle given, const Size& size) {
  require_class(given, "Force", "the force");
  Force force;
  read_attributes(given, parameters_of(force).parameters, dimension_of(size));
  force.field = vector_function_from(given.attr("field"), size, "Force.field");
  return force;
}

Problem unsmoothed_problem_from(nb::handle given) {
  require_class(given, "Problem", "the problem");
  Problem problem{domain_from(given.attr("domain")), fluid_from(given.attr("fluid")),
                  scheme_from(given.attr("scheme"))};
  const Size& size = problem.domain.size;
  problem.units = units_from(given.attr("units"));
  if (const nb::object heat = given.attr("heat"); !heat.is_none())
    problem.heat = plain_from<Heat>(heat, "Heat", "Problem.heat");
  for (const nb::handle solid : list_from(given.attr("solids"), "Problem.solids"))
    problem.solids.push_back(solid_from(solid, size));
  for (const nb::handle side : list_from(given.attr("sides"), "Problem.sides"))
    problem.sides.push_back(side_from(side, size));
  problem.force = force_from(given.attr("force"), size);
  problem.initial = initial_from(given.attr("initial"), problem);
  return problem;
}

Problem problem_from(nb::handle given) {
  Problem problem = unsmoothed_problem_from(given);
  for (Region& region : problem.initial.regions) {
    // A bare mask has no distances, and would blur the whole domain into one interface.
    if (!detail::is_any_of<detail::PixelDistance>(region.shape)) continue;
    region.shape =
        run([&] { return smoothed_fluid(region.shape, problem.domain, problem.solids); });
  }
  return problem;
}

Case case_from(nb::handle given) {
  require_class(given, "Case", "the case");
  detail::CaseValues values(
      {problem_from(given.attr("problem")), execution_from(given.attr("execution"))});
  read_attributes(given, end_of_run(values).parameters, 3);
  Case& input = values.input;
  read_attributes(given,
                  {{"interval", &values.steady.interval}, {"warm_up", &values.steady.warm_up}}, 3);
  if (!given.attr("history").is_none() &&
      !nb::try_cast(given.attr("history"), values.steady.history))
    refuse(given.attr("history"), "Case.history", "a whole number");
  if (values.until_steady) input.steady = values.steady;
  input.output = output_from(given.attr("output"));
  read_attributes(
      given,
      {{"has_padded_solid", &input.has_padded_solid}, {"states_periodic", &input.states_periodic}},
      3);
  if (const nb::object path = given.attr("path"); !path.is_none())
    input.path = nb::cast<std::filesystem::path>(path);
  input.warnings = nb::cast<std::vector<std::string>>(given.attr("warnings"));
  if (!nb::try_cast(given.attr("inputs"), input.inputs))
    refuse(given.attr("inputs"), "Case.inputs", "a list of paths");
  if (!nb::try_cast(given.attr("initial_file"), input.initial_file))
    refuse(given.attr("initial_file"), "Case.initial_file", "a path or None");
  return input;
}

Distribution distribution_from(nb::handle given, nb::handle communicator) {
  Distribution distribution{communicator_from(communicator)};
  if (given.is_none()) return distribution;
  require_class(given, "Distribution", "the distribution");
  if (!nb::try_cast(given.attr("weights"), distribution.weights))
    refuse(given.attr("weights"), "Distribution.weights", "a number for each rank");
  if (!nb::try_cast(given.attr("blocks"), distribution.blocks))
    refuse(given.attr("blocks"), "Distribution.blocks", "a whole number for each axis");
  distribution.gpu_aware_mpi = static_cast<bool>(nb::bool_(given.attr("gpu_aware_mpi")));
  return distribution;
}

}  // namespace meniscus::python
