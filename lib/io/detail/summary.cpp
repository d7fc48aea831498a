#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/io/detail/names.hpp>
#include <meniscus/io/detail/summary.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/runtime.hpp>

namespace meniscus::detail {
namespace {

template <class T>
Json along_axes(const std::array<T, 3>& values, int dimension) {
  return std::vector<T>(values.begin(), values.begin() + dimension);
}

Json describe(const Wall& wall) {
  Json json = {{"moves", static_cast<bool>(wall.velocity)}};
  if (wall.density) {
    json["wall_density"] = *wall.density;
  } else {
    json["contact_angle"] = wall.contact_angle.value_or(90);
  }
  return json;
}

}  // namespace

Json or_null(const std::optional<double>& value) { return value ? Json(*value) : Json(); }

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
                {{"eos", fluid.eos == Eos::custom ? "custom" : name_of(fluid.eos, eos_names())},
                 {"reduced_temperature", or_null(fluid.reduced_temperature)},
                 {"temperature", or_null(fluid.temperature)},
                 {"a", or_null(fluid.a)},
                 {"b", or_null(fluid.b)},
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
  if (fluid.eos == Eos::peng_robinson || fluid.eos == Eos::redlich_kwong_soave) {
    json["fluid"]["acentric_factor"] = fluid.acentric_factor;
  }
  if (const auto& two_phase = properties.two_phase) {
    json["fluid"].update(describe(two_phase->lattice));
    json["fluid"]["surface_tension"] = two_phase->surface_tension;
    json["fluid"]["interface_width"] = two_phase->interface_width;
  }
  return json;
}

Json describe(const Simulation& simulation) {
  return describe(Solver::of(simulation).checked(), simulation.execution());
}

Json describe_ranks(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  const int dimension = solver.block().dimension();
  const Traffic& traffic = solver.traffic();
  const Index value_bytes = bytes_of(solver.execution().precision);
  Json own = describe_build();
  own.update({{"schedule", name_of(solver.execution().schedule, schedule_names())},
              {"origin", along_axes(solver.block().origin(), dimension)},
              {"size", along_axes(solver.block().size(), dimension)},
              {"memory_bytes", solver.engine().bytes()},
              {"messages_per_step", traffic.messages},
              {"population_bytes_per_step", traffic.populations * value_bytes},
              {"psi_bytes_per_step", traffic.psi_values * value_bytes}});
  Json all = Json::array();
  for (const Bytes& text : solver.ranks().gather(to_text(own))) all.push_back(Json::parse(text));
  return all;
}

Json describe(const CheckedProblem& checked, const Execution& execution) {
  const Problem& problem = checked.problem();
  const int dimension = checked.grid().dimension();
  Json json = describe(checked.model().properties());
  json["domain"] = {{"size", problem.domain.size},
                    {"periodic", along_axes(problem.domain.periodic, dimension)},
                    {"shift", along_axes(problem.domain.shift, dimension)}};
  if (checked.grid().has_walls()) json["domain"].update(describe(problem.domain.wall));
  json["solids"] = Json::array();
  for (const Solid& solid : problem.solids) json["solids"].push_back(describe(solid.wall));
  json["force"] = {{"body", along_axes(problem.force.body, dimension)},
                   {"gravity", along_axes(problem.force.gravity, dimension)},
                   {"reference_density", checked.reference_density()},
                   {"varies_in_space", static_cast<bool>(problem.force.field)}};
  json["run"] = {{"precision", name_of(execution.precision, precision_names())},
                 {"schedule", name_of(resolved_schedule(execution.schedule), schedule_names())}};
  return json;
}

std::string to_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace meniscus::detail
