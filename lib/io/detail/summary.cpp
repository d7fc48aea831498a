#include <fstream>
#include <meniscus/io/detail/names.hpp>
#include <meniscus/io/detail/summary.hpp>
#include <meniscus/solver/detail/backend.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/runtime.hpp>

namespace meniscus::detail {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos)
      return line.substr(colon + 2);
  }
  return "unknown";
}

template <class T>
Json along_axes(const std::array<T, 3>& values, int dimension) {
  return std::vector<T>(values.begin(), values.begin() + dimension);
}

Json describe(const Wall& wall, const CheckedProblem& checked) {
  return {{"wall_density", checked.wall_density(wall)},
          {"moves", static_cast<bool>(wall.velocity)}};
}

}  // namespace

Json describe_build() {
  const BuildInfo build = build_info();
  Json json = {{"version", build.version},
               {"commit", build.commit},
               {"backend", build.backend},
               {"kokkos_version", build.kokkos_version},
               {"processor", processor_name()}};
  if (backend_is_running()) json["threads"] = backend_concurrency();
  return json;
}

Json describe(const Coexistence& phases) {
  return {{"gas_density", phases.gas_density},
          {"liquid_density", phases.liquid_density},
          {"pressure", phases.pressure}};
}

Json describe(const Properties& properties) {
  const Fluid& fluid = properties.fluid;
  const Scheme& scheme = properties.scheme;
  Json json = {{"fluid",
                {{"eos", name_of(fluid.eos, eos_names())},
                 {"reduced_temperature", fluid.reduced_temperature.value()},
                 {"temperature", fluid.temperature.value()},
                 {"a", fluid.a.value()},
                 {"b", fluid.b.value()},
                 {"gas_constant", fluid.gas_constant},
                 {"scale", fluid.scale.value()},
                 {"tau", fluid.tau},
                 {"viscosity", properties.viscosity}}},
               {"scheme",
                {{"source", name_of(scheme.source, source_names())},
                 {"epsilon", scheme.epsilon.value()},
                 {"k1", scheme.k1.value()},
                 {"k2", 0 - scheme.epsilon.value() / 8 - scheme.k1.value()},
                 {"bulk_rate", scheme.rates.bulk.value()},
                 {"third_order_rate", scheme.rates.third_order.value()},
                 {"fourth_order_rate", scheme.rates.fourth_order.value()}}}};
  if (const auto& two_phase = properties.two_phase) {
    json["fluid"].update(describe(two_phase->lattice));
    json["fluid"]["surface_tension"] = two_phase->surface_tension;
    json["fluid"]["interface_width"] = two_phase->interface_width;
  }
  return json;
}

Json describe(const Simulation& simulation) {
  const CheckedProblem& checked = Solver::of(simulation).checked();
  const Problem& problem = checked.problem();
  const int dimension = checked.grid().dimension();
  Json json = describe(simulation.properties());
  json["domain"] = {{"size", problem.domain.size},
                    {"periodic", along_axes(problem.domain.periodic, dimension)},
                    {"shift", along_axes(problem.domain.shift, dimension)}};
  if (checked.grid().has_walls()) json["domain"].update(describe(problem.domain.wall, checked));
  json["solids"] = Json::array();
  for (const Solid& solid : problem.solids) json["solids"].push_back(describe(solid.wall, checked));
  json["force"] = {{"body", along_axes(problem.force.body, dimension)},
                   {"gravity", along_axes(problem.force.gravity, dimension)},
                   {"reference_density", checked.model().reference_density(problem.force)},
                   {"varies_in_space", static_cast<bool>(problem.force.field)}};
  json["run"] = {{"precision", name_of(simulation.execution().precision, precision_names())},
                 {"schedule", name_of(simulation.execution().schedule, schedule_names())}};
  return json;
}

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace meniscus::detail
