#include <meniscus/analysis/boundary_flows.hpp>
#include <meniscus/analysis/heat.hpp>
#include <meniscus/case/detail/history_columns.hpp>
#include <meniscus/problem/detail/side_checks.hpp>

namespace meniscus::detail {
namespace {

void add_vector(HistoryRow& row, const std::string& name, const Vector& value, int end_axis,
                int first_axis = 0) {
  for (int a = first_axis; a < end_axis; ++a) row.emplace_back(name + '_' + "xyz"[a], value[a]);
}

/// How much of a conserved quantity has entered in one place.
struct Inflow {
  std::string name;
  double in_last_step, in_all;
};

/// `rate` and `total` begin the names of the columns.
void add_inflows(HistoryRow& row, Index step, const std::vector<Inflow>& inflows,
                 const std::string& rate, const std::string& total, Json& marks) {
  Json before = Json::object();  // a line may be written again, so the latest mark may be too late
  for (const Json& mark : marks) {
    if (mark.at("step") < step) before = mark;
  }
  Json now = {{"step", step}};
  const auto totals_before = before.value(total, std::map<std::string, double>{});
  for (const Inflow& inflow : inflows) {
    double mean = inflow.in_last_step;
    if (totals_before.count(inflow.name) != 0) {
      mean = (inflow.in_all - totals_before.at(inflow.name)) /
             static_cast<double>(step - before["step"].get<Index>());
    }
    row.emplace_back(rate + '_' + inflow.name, mean);
    append_member(now[total], inflow.name, inflow.in_all);
  }
  for (const Inflow& inflow : inflows) row.emplace_back(total + '_' + inflow.name, inflow.in_all);
  marks = !before.empty() ? Json::array({before, now}) : Json::array({now});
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

void add_volumes(HistoryRow& row, const Statistics& now) {
  row.insert(row.end(), {{"liquid_volume", now.liquid_volume}, {"gas_volume", now.gas_volume}});
}

void add_drop(HistoryRow& row, const Measurement& measurement, int dimension) {
  const Drop drop = measurement.sums().liquid_nodes > 0 ? measurement.drop() : Drop{};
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
  std::vector<Inflow> inflows;
  for (const SideFlow& flow : side_flows(simulation))
    inflows.push_back({flow.name, flow.mass_flux, flow.mass_in});
  add_inflows(row, simulation.step(), inflows, "mass_flux", "mass_in", marks);
}

void add_heat(HistoryRow& row, const Simulation& simulation, const Statistics& now, Json& marks) {
  row.insert(row.end(), {{"energy", now.energy},
                         {"temperature_min", now.temperature_min},
                         {"temperature_max", now.temperature_max}});
  std::vector<Inflow> inflows;
  for (const HeatFlow& flow : heat_flows(simulation))
    inflows.push_back({flow.name, flow.heat_flow, flow.heat_in});
  add_inflows(row, simulation.step(), inflows, "heat_flow", "heat_in", marks);
}

Quantity quantity_of_column(const std::string& name) {
  static const std::vector<std::pair<std::string, Quantity>> beginnings{
      {"mass_flux", Quantity::mass_flow},
      {"mass", Quantity::mass},
      {"liquid_volume", Quantity::volume},
      {"gas_volume", Quantity::volume},
      {"density", Quantity::density},
      {"max_speed", Quantity::velocity},
      {"peak_speed", Quantity::velocity},
      {"kinetic_energy", Quantity::kinetic_energy},
      {"momentum", Quantity::momentum},
      {"drop_center", Quantity::length},
      {"drop_velocity", Quantity::velocity},
      {"drop_spread", Quantity::area},
      {"force", Quantity::force},
      {"torque", Quantity::torque},
      {"energy", Quantity::heat},
      {"temperature", Quantity::temperature},
      {"heat_flow", Quantity::heat_flow},
      {"heat_in", Quantity::heat}};
  for (const auto& [beginning, quantity] : beginnings) {
    if (name.rfind(beginning, 0) == 0) return quantity;
  }
  return Quantity::number;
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
