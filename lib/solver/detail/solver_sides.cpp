// The members of Solver that change or measure the sides and the named solids.

#include <fmt/format.h>

#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/problem/detail/same_problem.hpp>
#include <meniscus/problem/detail/side_advice.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

/// Whether two sides have the same records, and differ only in the numbers of their rule.
bool share_records(const Grid& grid, const Side& one, const Side& other) {
  if (!is_open(one.type) || !is_open(other.type) || one.at != other.at ||
      one.profile != other.profile || one.shape.has_value() != other.shape.has_value())
    return false;
  return !one.shape || nodes_covered_by(one, grid) == nodes_covered_by(other, grid);
}

}  // namespace

void Solver::set_side(std::size_t index, const Side& side) {
  require_healthy();
  const std::vector<Side>& sides = checked_.problem().sides;
  if (index >= sides.size()) {
    throw InputError(fmt::format(
        "there is no side with the index {}, since the problem has {}: list every side that is to "
        "change in Problem::sides, if only as a wall",
        index, sides.size()));
  }
  CheckedProblem changed = checked_;
  changed.set_side(index, side);
  require_same_sides(ranks_, changed);
  if (ranks_.any(!share_records(checked_.grid(), sides[index], side))) {
    rebuild_engine(std::move(changed));
    return;
  }
  if (heat_) set_heat_state(heat_state());  // the side's name may change
  checked_ = std::move(changed);
  ++revision_;
  if (heat_) heat_->restore_rules(checked_, *engine_);
  engine_->set_open_rules(open_rules_of(checked_));
  ranks_.in_step([&] { engine_->update_boundaries(); });
}

void Solver::rebuild_engine(CheckedProblem changed) {
  // All that can refuse the change comes first.
  const Geometry geometry = geometry_of(changed, block_);
  Boundaries boundaries = boundaries_of(ranks_, changed, geometry, longest_copy());
  Survey survey = changed.survey();
  survey.openings = boundaries.openings;
  survey.is_dead_end = find_dead_ends(ranks_, geometry);
  changed.set_survey(survey);

  const std::map<std::string, Load> last_loads = loads();
  if (heat_) set_heat_state(heat_state());
  SideState sides = side_state();
  sides.earlier_mass = mass_through_sides().total;
  for (SideMemory::Node& node : sides.memory.nodes) node.memory.total = 0;
  std::map<Field, std::vector<std::vector<double>>> slabs;
  for (const StoredField& field : stored_fields) {
    if (!field.is(StoredField::in_checkpoints) || !engine_->has(field.id)) continue;
    for_each_slab([&](NodeRange nodes) { read(field.id, nodes, slabs[field.id].emplace_back()); });
  }

  engine_.reset();
  const double force_field = signature_.force_field;
  build_engine(geometry, boundaries);
  signature_.force_field = force_field;
  checked_ = std::move(changed);
  engine_->set_physics(checked_.node_physics());
  for (const auto& of_field : slabs) {
    auto slab = of_field.second.begin();
    for_each_slab([&](NodeRange nodes) { upload(*engine_, of_field.first, nodes, *slab++); });
  }
  set_side_state(sides);
  resume_at(step_, is_at_start_);
  set_loads(last_loads);
}

SideState Solver::side_state() const {
  return {engine_->read_side_memory(), earlier_mass_,
          checked_.has_open_sides() ? std::optional(checked_.ambient_density()) : std::nullopt};
}

void Solver::set_side_state(const SideState& state) {
  if (state.ambient_density) checked_.set_ambient_density(*state.ambient_density);
  earlier_mass_ = state.earlier_mass;
  engine_->set_open_rules(open_rules_of(checked_));
  engine_->write_side_memory(state.memory);
}

MassThroughSides Solver::mass_through_sides() const {
  require_healthy();
  const std::size_t count = checked_.problem().sides.size();
  std::vector<double> last_step(count), total(count);
  for (const SideMemory::Node& node : engine_->read_side_memory().nodes) {
    last_step[node.side] += node.memory.flux;
    total[node.side] += node.memory.total;
  }
  MassThroughSides mass{ranks_.sums(last_step), ranks_.sums(total)};
  for (std::size_t i = 0; i < earlier_mass_.size(); ++i) mass.total.at(i) += earlier_mass_[i];
  return mass;
}

std::map<std::string, Load> Solver::loads() const {
  require_healthy();
  const std::vector<Body> bodies = checked_.bodies();
  if (bodies.empty()) return {};
  std::vector<Load> measured(bodies.size());
  engine_->add_loads(measured);
  const double pressure = checked_.reference_pressure();
  for (const auto& [body, per_pressure] : walls_.load_per_pressure) {
    for (int c = 0; c < 6; ++c) measured[body][c] -= pressure * per_pressure[c];
  }
  std::vector<double*> components;
  for (Load& load : measured) {
    for (double& component : load.values) components.push_back(&component);
  }
  ranks_.add_up(components);
  std::map<std::string, Load> by_name;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const auto known = known_loads_.find(bodies[i].name);
    by_name[bodies[i].name] = known != known_loads_.end() ? known->second : measured[i];
  }
  return by_name;
}

}  // namespace meniscus::detail
