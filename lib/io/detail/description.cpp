#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/io/detail/description.hpp>
#include <meniscus/models/immiscible/detail/immiscible_control.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

namespace meniscus::detail {
namespace {

template <class T>
Json along_axes(const std::array<T, 3>& values, int dimension) {
  return std::vector<T>(values.begin(), values.begin() + dimension);
}

Json json_of(const Scalar& scalar) {
  const auto convert = [](const auto& value) {
    if constexpr (std::is_same_v<decltype(value), const std::monostate&>) {
      return Json();
    } else {
      return Json(value);
    }
  };
  return std::visit(convert, scalar);
}

/// Adds what follows from the fluid and the scheme, and is no parameter itself.
void add_derived(Json& json, const Properties& properties) {
  const Scheme& scheme = properties.scheme;
  json["fluid"]["viscosity"] = properties.viscosity;
  if (is_immiscible(properties.fluid)) return;
  json["scheme"]["k2"] = 0 - scheme.epsilon.value() / 8 - scheme.k1.value();
  if (!properties.two_phase) return;
  const Coexistence& phases = properties.two_phase->lattice;
  json["fluid"].update({{"gas_density", phases.gas_density},
                        {"liquid_density", phases.liquid_density},
                        {"pressure", phases.pressure}});
}

/// Above the critical point the conductivity follows from the fill, so a checkpoint compares it.
void add_conductivities(Json& json, const CheckedProblem& checked) {
  const ThermalModel& thermal = checked.thermal().value();
  const double critical = checked.model().properties().critical_temperature;
  json["heat"]["liquid_conductivity"] = critical * thermal.conductivity_of(Phase::liquid);
  json["heat"]["gas_conductivity"] = critical * thermal.conductivity_of(Phase::gas);
}

/// The names are the symbols of docs/invariant-scheme.md.
Json describe(const Calibration& calibration, int dimension) {
  const SourceCoefficients& q = calibration.source;
  Json json = {{"A", q.along},           {"B", q.across},   {"E", q.mixed},
               {"chi", q.normal_stress}, {"mu", q.carried}, {"kappa", q.curvature}};
  if (dimension == 3) json.update({{"C", q.beside}, {"D", q.skew}, {"mu_3d", q.carried_beside}});
  json["lag"] = calibration.lag ? Json(*calibration.lag) : Json();
  return json;
}

/// The defaults of an open side follow from the fill, which a checkpoint brings with it. They are
/// therefore reported, but not compared.
Json describe_side(const CheckedProblem& checked, Side& side, const std::string& label, double rate,
                   Scope widest) {
  Json json;
  add_parameters(json, {{"side", parameters_of(side)}}, checked.grid().dimension(), widest);
  json = Json(json["side"]);
  json["has_shape"] = side.shape.has_value();
  if (widest == Scope::flow) return json;
  if (is_open(side.type) || !side.name.empty()) json["name"] = label;
  if (!is_open(side.type)) return json;
  if (checked.properties().two_phase)
    json["phase"] = name_of(entering_phase(checked, side), phase_names());
  json["density"] = density_at(checked, side);
  if (side.type == SideType::velocity) return json;
  if (!checked.mixture()) json["pressure"] = checked.model().eos().pressure(json["density"]);
  json["response_steps"] = 1 / rate;
  return json;
}

}  // namespace

Json value_of(const Parameter& parameter, int dimension) {
  Json values = Json::array();
  for (const Scalar& value : parameter.values(dimension)) values.push_back(json_of(value));
  return parameter.is_list() ? values : values[0];
}

void add_parameters(Json& description, const ParameterTables& tables, int dimension, Scope widest) {
  for (const ParameterTable& table : tables) {
    for (const Parameter& parameter : table.parameters) {
      if (!parameter.is_reported || parameter.scope > widest) continue;
      description[table.name][parameter.key] = value_of(parameter, dimension);
    }
  }
}

Json describe_build() {
  const BuildInfo build = build_info();
  Json json = {
      {"version", build.version},      {"commit", build.commit},
      {"backend", build.backend},      {"kokkos_version", build.kokkos_version},
      {"processor", processor_name()}, {"instructions", instructions_name(chosen_instructions())}};
  if (build.threads != 0) json["threads"] = build.threads;
  return json;
}

Json describe(const Properties& properties) {
  Fluid fluid = resolved_fluid(properties);
  Scheme scheme = properties.scheme;
  Json json;
  add_parameters(json, reported_for(fluid, {parameters_of(fluid), parameters_of(scheme)}), 3);
  add_derived(json, properties);
  return json;
}

Json describe_ranks(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  const int dimension = solver.block().dimension();
  const Traffic& traffic = solver.facts().traffic;
  const Index value_bytes = bytes_of(solver.execution().precision);
  Json own = describe_build();
  own.update({{"schedule", name_of(solver.execution().schedule, schedule_names())},
              {"storage", name_of(solver.execution().storage, storage_names())},
              {"fluid_nodes", solver.memory_plan().fluid_nodes},
              {"origin", along_axes(solver.block().origin(), dimension)},
              {"size", along_axes(solver.block().size(), dimension)},
              {"memory_bytes", solver.engine().bytes()},
              {"steps_per_pass", solver.engine().steps_per_pass()},
              {"sends_psi_early", traffic.sends_early},
              {"messages_per_step", traffic.messages},
              {"population_bytes_per_step", traffic.populations * value_bytes},
              {"psi_bytes_per_step", traffic.node_values * value_bytes}});
  Json all = Json::array();
  for (const Bytes& text : solver.ranks().gather(to_text(own))) all.push_back(parse_json(text));
  return all;
}

Json describe(const CheckedProblem& checked, Execution execution, Scope widest) {
  const int dimension = checked.grid().dimension();
  Problem problem = checked.with_defaults();
  problem.force.reference_density = checked.reference_density();
  execution.schedule = resolved_schedule(execution.schedule);
  Json json;
  add_parameters(json, parameters_of(problem, execution), dimension, widest);
  add_derived(json, checked.properties());
  if (checked.thermal()) add_conductivities(json, checked);
  // The calibration follows from the rest, so a checkpoint need not compare it.
  if (checked.calibration() && widest != Scope::flow)
    json["scheme"]["calibration"] = describe(*checked.calibration(), dimension);
  // Of a function, only its presence can be described.
  if (checked.grid().has_walls())
    json["domain"]["moves"] = static_cast<bool>(problem.domain.wall.velocity);
  json["force"]["varies_in_space"] = static_cast<bool>(problem.force.field);
  json["solids"] = Json::array();
  for (Solid& solid : problem.solids) {
    Json wall = {{"solid", {{"moves", static_cast<bool>(solid.wall.velocity)}}}};
    add_parameters(wall, {{"solid", parameters_of(solid.wall)}}, dimension, widest);
    if (!solid.name.empty() && widest != Scope::flow) wall["solid"]["name"] = solid.name;
    json["solids"].push_back(wall["solid"]);
  }
  const std::vector<std::string> labels = side_labels(problem.sides);
  std::vector<double> rates;
  const auto take_rates = [&](const auto& drives) {
    for (const SideDrive& drive : drives) rates.push_back(drive.rate);
  };
  checked.mixture() ? take_rates(mixture_sides_of(checked))
                    : take_rates(open_rules_of(checked).sides);
  for (std::size_t i = 0; i < problem.sides.size(); ++i)
    json["sides"].push_back(describe_side(checked, problem.sides[i], labels[i], rates[i], widest));
  return json;
}

}  // namespace meniscus::detail
