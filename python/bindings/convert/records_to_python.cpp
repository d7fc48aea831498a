#include <nanobind/stl/function.h>

#include <meniscus/case/detail/case_parameters.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>

#include "convert/functions.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

using detail::Parameter;
using detail::parameters_of;

template <class... Keywords>
nb::object make(const char* class_name, const std::vector<Parameter>& parameters, int dimension,
                Keywords&&... more) {
  return from_package(class_name)(std::forward<Keywords>(more)...,
                                  **values_of(parameters, dimension));
}

nb::object part_record(Initial& initial, int dimension) {
  nb::list regions;
  for (Region& region : initial.regions) {
    regions.append(make("Region", parameters_of(region), dimension,
                        "phase"_a = name_of(region.phase, phase_names()),
                        "shape"_a = nb::cast(region.shape, nb::rv_policy::copy)));
  }
  return make("Initial", parameters_of(initial).parameters, dimension, "regions"_a = regions,
              "state"_a = object_of(initial.state),
              "temperature"_a = object_of(initial.temperature));
}

nb::object part_record(Solid& solid, int dimension) {
  return make("Solid", parameters_of(solid.wall), dimension,
              "shape"_a = nb::cast(solid.shape, nb::rv_policy::copy),
              "velocity"_a = object_of(solid.wall.velocity), "name"_a = solid.name,
              "torque_center"_a = solid.torque_center
                                      ? nb::object(tuple_of(*solid.torque_center, dimension))
                                      : nb::none());
}

nb::object part_record(Side& side, int dimension) {
  return make("Side", parameters_of(side), dimension,
              "shape"_a = nb::cast(side.shape, nb::rv_policy::copy),
              "wall_velocity"_a = object_of(side.wall.velocity), "name"_a = side.name);
}

/// Returns the annotation of a parameter, apart from the words of a choice.
struct TypeOfSlot {
  const char* operator()(double* /*slot*/) const { return "float"; }
  const char* operator()(std::optional<double>* /*slot*/) const { return "float"; }
  const char* operator()(bool* /*slot*/) const { return "bool"; }
  const char* operator()(Index* /*slot*/) const { return "int"; }
  const char* operator()(std::uint64_t* /*slot*/) const { return "int"; }
  const char* operator()(Vector* /*slot*/) const { return "Sequence[float]"; }
  const char* operator()(Coordinates* /*slot*/) const { return "Sequence[int]"; }
  const char* operator()(std::vector<Index>* /*slot*/) const { return "Sequence[int]"; }
  const char* operator()(std::array<bool, 3>* /*slot*/) const { return "Sequence[bool] | bool"; }
  const char* operator()(std::optional<std::filesystem::path>* /*slot*/) const { return "Path"; }
  const char* operator()(const detail::ChoiceSlot& choice) const {
    return choice.set_number ? "float" : "";
  }
};

nb::list describe(const std::vector<Parameter>& parameters) {
  const nb::dict defaults = values_of(parameters, 3);
  nb::list members;
  for (const Parameter& parameter : parameters) {
    const auto* const choice = std::get_if<detail::ChoiceSlot>(&parameter.slot);
    members.append(nb::make_tuple(parameter.key, std::visit(TypeOfSlot{}, parameter.slot),
                                  choice != nullptr ? choice->words : std::vector<std::string>{},
                                  defaults[parameter.key.c_str()], parameter.meaning));
  }
  return members;
}

template <class Value>
nb::list describe_table() {
  Value value;
  return describe(parameters_of(value).parameters);
}

}  // namespace

nb::object record_of(Fluid fluid) {
  nb::object isotherm = nb::none();
  if (fluid.isotherm.pressure)
    isotherm = from_package("Isotherm")(fluid.isotherm.pressure, fluid.isotherm.max_density);
  return make("Fluid", parameters_of(fluid).parameters, 3, "isotherm"_a = isotherm);
}

nb::object record_of(Scheme scheme) { return make("Scheme", parameters_of(scheme).parameters, 3); }

nb::object record_of(Execution execution) {
  return make("Execution", parameters_of(execution).parameters, 3);
}

nb::object record_of(std::optional<Units> units) {
  return units ? make("Units", parameters_of(*units).parameters, 3) : nb::none();
}

nb::object record_of(Problem problem) {
  const auto dimension = static_cast<int>(problem.domain.size.size());
  nb::list solids, sides;
  for (Solid& solid : problem.solids) solids.append(part_record(solid, dimension));
  for (Side& side : problem.sides) sides.append(part_record(side, dimension));
  return from_package("Problem")(
      "domain"_a = make("Domain", parameters_of(problem.domain).parameters, dimension,
                        "wall_velocity"_a = object_of(problem.domain.wall.velocity)),
      "fluid"_a = record_of(problem.fluid), "scheme"_a = record_of(problem.scheme),
      "solids"_a = solids,
      "force"_a = make("Force", parameters_of(problem.force).parameters, dimension,
                       "field"_a = object_of(problem.force.field)),
      "initial"_a = part_record(problem.initial, dimension), "sides"_a = sides,
      "heat"_a =
          problem.heat ? make("Heat", parameters_of(*problem.heat).parameters, 3) : nb::none(),
      "units"_a = record_of(problem.units));
}

nb::object record_of(const Case& input) {
  detail::CaseValues values(input);
  return make("Case", end_of_run(values).parameters, 3, "problem"_a = record_of(input.problem),
              "execution"_a = record_of(input.execution),
              "output"_a = make("OutputPlan", parameters_of(values.input.output).parameters, 3),
              "path"_a = input.path.empty() ? nb::none() : nb::cast(input.path),
              "warnings"_a = texts_of(input.warnings),
              "has_padded_solid"_a = input.has_padded_solid,
              "states_periodic"_a = input.states_periodic, "interval"_a = values.steady.interval,
              "history"_a = values.steady.history, "warm_up"_a = values.steady.warm_up,
              "inputs"_a = input.inputs, "initial_file"_a = input.initial_file);
}

nb::dict describe_parameters() {
  Region region;
  Wall wall;
  Side side;
  detail::CaseValues values;
  nb::dict tables;
  tables["Domain"] = describe_table<Domain>();
  tables["Fluid"] = describe_table<Fluid>();
  tables["Scheme"] = describe_table<Scheme>();
  tables["Initial"] = describe_table<Initial>();
  tables["Force"] = describe_table<Force>();
  tables["Heat"] = describe_table<Heat>();
  tables["Units"] = describe_table<Units>();
  tables["StatedUnits"] = describe_table<StatedUnits>();
  tables["Region"] = describe(parameters_of(region));
  tables["Execution"] = describe_table<Execution>();
  tables["OutputPlan"] = describe_table<OutputPlan>();
  tables["Solid"] = describe(parameters_of(wall));
  tables["Side"] = describe(parameters_of(side));
  tables["Case"] = describe(end_of_run(values).parameters);
  return tables;
}

nb::dict describe_case_keys() {
  detail::CaseValues values;
  values.input.problem.heat.emplace();
  StatedUnits stated;
  Side side;
  detail::ParameterTables tables = parameters_of(values);
  tables.push_back(detail::parameters_of(stated));
  tables.push_back({"side", parameters_of(side)});
  nb::dict described;
  for (const detail::ParameterTable& table : tables) {
    nb::list keys;
    for (const Parameter& parameter : table.parameters) {
      const nb::object member = describe({parameter})[0];
      keys.append(nb::make_tuple(parameter.key, parameter.si_key, parameter.alternative,
                                 !parameter.example.empty(), member[2], member[3], member[4]));
    }
    described[table.name.c_str()] = keys;
  }
  return described;
}

}  // namespace meniscus::python
