#include <fmt/format.h>

#include <algorithm>
#include <meniscus/solver/detail/advice.hpp>
#include <meniscus/solver/detail/backend.hpp>
#include <meniscus/solver/detail/initial_state.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

Solver::Solver(const Problem& problem, const Execution& execution, const EngineFactory& factory)
    : checked_(problem),
      execution_{execution.precision, resolved_schedule(execution.schedule)},
      block_(aligned_block(checked_.grid().dimension(), {}, checked_.grid().size(),
                           execution.precision)) {
  require_memory(block_, execution.precision, static_cast<bool>(problem.force.field));
  if (!backend_is_running()) {
    throw RunError("Kokkos is not running: make a meniscus::Runtime before the first Simulation");
  }
  const Model& model = checked_.model();
  const Geometry geometry(checked_.grid(), block_, problem.domain.wall, problem.solids);
  const Boundaries boundaries =
      boundaries_of(checked_, geometry, execution_.schedule == Schedule::fused ? 1024 : 1);
  for (const Run& run : boundaries.runs) fluid_nodes_ += run.count;
  signature_.add_boundaries(boundaries, block_);
  engine_ =
      factory({checked_.grid(), block_, boundaries, model.node_physics(problem.force)}, execution_);
  write_force_field();
  write(Quantity::macroscopic, [&](const Coordinates& node, double* values) {
    if (!geometry.is_fluid(block_.site(node))) return;
    const NodeState state = initial_state(checked_, node);
    values[0] = state.density;
    std::copy_n(state.velocity.begin(), block_.dimension(), values + 1);
  });
  engine_->start();
}

void Solver::advance(Index steps) {
  if (steps < 0) throw InputError(fmt::format("cannot take {} steps: give 0 or more", steps));
  require_healthy();
  note(engine_->advance(steps));
  step_ += steps;
}

void Solver::resume_at(Index step) {
  step_ = step;
  divergence_.clear();
  note(engine_->resume(step));
}

void Solver::note(const std::optional<Failure>& failure) {
  if (!failure) return;
  step_ += failure->steps_taken;
  divergence_ =
      divergence_at(block_.node_at_site(failure->site), "the density became negative or too high");
  require_healthy();
}

std::string Solver::divergence_at(const Coordinates& node, std::string_view symptom) const {
  return fmt::format("the run diverged at step {}: {} at node {}. {}", step_, symptom,
                     node_text(node, block_.dimension()), likely_mend(checked_, step_));
}

void Solver::require_healthy() const {
  if (!divergence_.empty()) throw RunError(divergence_);
}

void Solver::set_force(const Force& force) {
  const auto apply = [this](const Force& applied) {
    checked_.set_force(applied);
    engine_->set_physics(checked_.model().node_physics(applied));
    write_force_field();
  };
  const Force before = checked_.problem().force;
  try {
    apply(force);
  } catch (const InputError&) {
    apply(before);
    throw;
  }
}

void Solver::write_force_field() {
  const auto& field = checked_.problem().force.field;
  signature_.force_field = 0;
  if (!field) return;
  // Solids are asked only after a bad value: a field may be singular within one.
  const auto in_solid = [this](const Vector& position) {
    const std::vector<Solid>& solids = checked_.problem().solids;
    return std::any_of(solids.begin(), solids.end(), [&](const Solid& solid) {
      return checked_.grid().distance(solid.shape, position) <= 0;
    });
  };
  write(Quantity::force_field, [&](const Coordinates& node, double* values) {
    const Vector force = field(position_of(node));
    if (!std::isfinite(norm(force)) && in_solid(position_of(node))) return;
    require_vector(force, block_.dimension(), "a value of force.field");
    signature_.add_force(node, force);
    std::copy_n(force.begin(), block_.dimension(), values);
  });
}

void Solver::for_each_slab(const std::function<void(NodeRange)>& visit) const {
  constexpr Index slab_nodes = 1 << 15;
  const Layout& layout = block_.layout();
  // Whole rows of one plane, so that a slab is a box.
  const Index rows = std::clamp<Index>(slab_nodes / layout.nx, 1, layout.ny);
  for (Index z = 0; z < layout.nz; ++z) {
    for (Index y = 0; y < layout.ny; y += rows) {
      visit({(z * layout.ny + y) * layout.nx, std::min(rows, layout.ny - y) * layout.nx});
    }
  }
}

std::vector<double> Solver::read(Quantity quantity, NodeRange nodes) const {
  require_healthy();
  return download(*engine_, block_.dimension(), quantity, nodes);
}

void Solver::write(Quantity quantity,
                   const std::function<void(const Coordinates&, double*)>& fill) {
  const Index count = components(quantity, block_.dimension());
  for_each_slab([&](NodeRange nodes) {
    std::vector<double> values(nodes.count * count);
    for (Index n = 0; n < nodes.count; ++n) {
      fill(block_.node_numbered(nodes.first + n), &values[n * count]);
    }
    upload(*engine_, quantity, nodes, values);
  });
}

std::vector<NodeState> Solver::states(NodeRange nodes) const {
  const int dimension = block_.dimension();
  const std::vector<double> values = read(Quantity::macroscopic, nodes);
  std::vector<NodeState> states(nodes.count);
  for (Index n = 0; n < nodes.count; ++n) {
    const double* node = &values[n * (1 + dimension)];
    states[n] = {node[0], {node[1], node[2], dimension == 3 ? node[3] : 0}};
    if (!(dot(states[n].velocity, states[n].velocity) < 1)) {
      throw RunError(
          divergence_at(block_.node_numbered(nodes.first + n), "the speed passed one node a step"));
    }
  }
  return states;
}

void Solver::for_each_fluid_node(const std::function<void(Index, const NodeState&)>& visit) const {
  for_each_slab([&](NodeRange nodes) {
    Index number = nodes.first;
    for (const NodeState& node : states(nodes)) {
      if (node.density != 0) visit(number, node);
      ++number;
    }
  });
}

Fields Solver::fields() const {
  const auto total = static_cast<std::size_t>(block_.layout().nodes());
  Fields fields{block_.origin(), block_.size(), std::vector<double>(total),
                std::vector<Vector>(total)};
  for_each_fluid_node([&](Index number, const NodeState& node) {
    fields.density[number] = node.density;
    fields.velocity[number] = node.velocity;
  });
  return fields;
}

}  // namespace meniscus::detail
