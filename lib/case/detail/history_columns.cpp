#include <meniscus/analysis/boundary_flows.hpp>
#include <meniscus/case/detail/history_columns.hpp>
#include <meniscus/model/detail/sides/side_checks.hpp>

namespace meniscus::detail {
namespace {

void add_vector(HistoryRow& row, const std::string& name, const Vector& value, int end_axis,
                int first_axis = 0) {
  for (int a = first_axis; a < end_axis; ++a) row.emplace_back(name + '_' + "xyz"[a], value[a]);
}

}  // namespace

void add_statistics(HistoryRow& row, const Statistics& now, int dimension) {
  row.insert(row.end(), {{"mass", now.mass},
                         {"density_min", now.density_min},
                         {"density_max", now.density_max},
                         {"max_speed", now.max_speed},
                         {"kinetic_energy", now.kinetic_energy},
                         {"liquid_nodes", static_cast<double>(now.liquid_nodes)}});
  add_vector(row, "momentum", now.momentum, dimension);
}

void add_drop(HistoryRow& row, const Measurement& measurement, int dimension) {
  const Drop drop = measurement.statistics().liquid_nodes > 0 ? measurement.drop() : Drop{};
  add_vector(row, "drop_center", drop.center, dimension);
  add_vector(row, "drop_velocity", drop.velocity, dimension);
  add_vector(row, "drop_spread", drop.spread, dimension);
}

void add_loads(HistoryRow& row, const Simulation& simulation) {
  const int dimension = Solver::of(simulation).block().dimension();
  for (const SolidLoad& load : solid_loads(simulation)) {
    add_vector(row, "force_" + load.name, load.force, dimension);
    add_vector(row, "torque_" + load.name, load.torque, 3, dimension == 2 ? 2 : 0);
  }
}

void add_side_flows(HistoryRow& row, const Simulation& simulation, Json& marks) {
  const std::vector<SideFlow> flows = side_flows(simulation);
  const Index step = simulation.step();
  Json before;  // a resumed run writes its first line again, so the latest mark may be too late
  for (const Json& mark : marks) {
    if (mark.at("step") < step) before = mark;
  }
  Json now = {{"step", step}};
  for (const SideFlow& flow : flows) {
    double flux = flow.mass_flux;
    if (before.is_object() && before.at("mass_in").contains(flow.name)) {
      flux = (flow.mass_in - before["mass_in"][flow.name].get<double>()) /
             static_cast<double>(step - before["step"].get<Index>());
    }
    row.emplace_back("mass_flux_" + flow.name, flux);
    now["mass_in"][flow.name] = flow.mass_in;
  }
  for (const SideFlow& flow : flows) row.emplace_back("mass_in_" + flow.name, flow.mass_in);
  marks = before.is_object() ? Json::array({before, now}) : Json::array({now});
}

std::vector<std::string> names_in_history(const CheckedProblem& checked) {
  std::vector<std::string> names;
  const std::vector<Side>& sides = checked.problem().sides;
  const std::vector<std::string> labels = side_labels(sides);
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (is_open(sides[i].type)) names.push_back(labels[i]);
  }
  for (const Body& body : checked.bodies()) names.push_back(body.name);
  return names;
}

}  // namespace meniscus::detail
