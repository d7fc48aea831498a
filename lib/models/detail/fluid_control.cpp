#include <meniscus/models/detail/fluid_control.hpp>

namespace meniscus::detail {

Index FluidControl::begin_batch() {
  known_loads_.clear();
  return Engine::most_steps;
}

void FluidControl::leave_engine() {
  carried_loads_ = loads();
  carried_sides_ = side_state();
  carried_sides_.earlier_mass = mass_through_sides().total;
  for (SideMemory::Node& node : carried_sides_.memory.nodes) node.memory.total = 0;
}

SideState FluidControl::side_state() const {
  return {
      kernels().read_side_memory(), earlier_mass_,
      run_.checked.has_open_sides() ? std::optional(run_.checked.ambient_density()) : std::nullopt};
}

void FluidControl::set_side_state(const SideState& state) {
  if (state.ambient_density) run_.checked.set_ambient_density(*state.ambient_density);
  earlier_mass_ = state.earlier_mass;
  kernels().write_side_memory(state.memory);
}

MassThroughSides FluidControl::mass_through_sides() const {
  const std::size_t count = run_.checked.problem().sides.size();
  std::vector<double> last_step(count), total(count);
  for (const SideMemory::Node& node : kernels().read_side_memory().nodes) {
    last_step[node.side] += node.memory.flux;
    total[node.side] += node.memory.total;
  }
  MassThroughSides mass{run_.ranks.sums(last_step), run_.ranks.sums(total)};
  for (std::size_t i = 0; i < earlier_mass_.size(); ++i) mass.total.at(i) += earlier_mass_[i];
  return mass;
}

std::map<std::string, Load> FluidControl::loads() const {
  const std::vector<Body> bodies = run_.checked.bodies();
  if (bodies.empty()) return {};
  std::vector<Load> measured(bodies.size());
  kernels().add_loads(measured);
  const double pressure = run_.checked.reference_pressure();
  for (const auto& [body, per_pressure] : run_.walls.load_per_pressure) {
    for (int c = 0; c < 6; ++c) measured[body][c] -= pressure * per_pressure[c];
  }
  std::vector<double*> components;
  for (Load& load : measured) {
    for (double& component : load.values) components.push_back(&component);
  }
  run_.ranks.add_up(components);
  std::map<std::string, Load> by_name;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const auto known = known_loads_.find(bodies[i].name);
    by_name[bodies[i].name] = known != known_loads_.end() ? known->second : measured[i];
  }
  return by_name;
}

}  // namespace meniscus::detail
