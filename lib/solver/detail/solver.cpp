#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/model/detail/advice.hpp>
#include <meniscus/model/detail/initial_state.hpp>
#include <meniscus/model/detail/same_problem.hpp>
#include <meniscus/solver/detail/partition.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

Decomposition decompose(const Ranks& ranks, const CheckedProblem& checked,
                        const Execution& execution, const Distribution& distribution) {
  if (!backend_is_running()) {
    throw RunError("Kokkos is not running: make a meniscus::Runtime before the first Simulation");
  }
  require_same_problem(ranks, checked, execution.precision, distribution);
  return {checked.grid(), shares_of(ranks, distribution.weights, checked, execution),
          distribution.blocks};
}

}  // namespace

std::vector<NodeState> states_from(const std::vector<double>& values, int dimension) {
  std::vector<NodeState> states(values.size() / (1 + dimension));
  for (std::size_t n = 0; n < states.size(); ++n) {
    const double* node = &values[n * (1 + dimension)];
    states[n] = {node[0], {node[1], node[2], dimension == 3 ? node[3] : 0}};
  }
  return states;
}

Solver::Solver(const Problem& problem, const Execution& execution, const Distribution& distribution,
               const EngineFactory& factory)
    : ranks_(distribution.communicator),
      checked_(problem),
      execution_{execution.precision, resolved_schedule(execution.schedule)},
      decomposition_(decompose(ranks_, checked_, execution_, distribution)),
      block_(aligned_block(decomposition_, ranks_.own(), execution.precision)) {
  require_memory(ranks_, block_, execution.precision, static_cast<bool>(problem.force.field));
  const Geometry geometry(checked_.grid(), block_, problem.domain.wall, problem.solids);
  const Boundaries boundaries = boundaries_of(checked_, geometry, longest_copy());
  fluid_nodes_ = count_fluid_nodes(ranks_, boundaries);
  signature_.set_boundaries(ranks_, geometry, boundaries);
  Exchanges exchanges = plan_exchanges(geometry, boundaries);
  exchanges.gpu_aware_mpi = distribution.gpu_aware_mpi;
  // The force follows once the initial state is known, on which gravity's default depends.
  engine_ = factory(
      {checked_.grid(), block_, boundaries, exchanges, checked_.model().node_physics({}, 0)},
      execution_);
  StateRange start;
  write(Quantity::macroscopic, [&](const Coordinates& node, double* values) {
    if (!geometry.is_fluid(block_.site(node))) return;
    const NodeState state = initial_state(checked_, node);
    start.include(state);
    values[0] = state.density;
    std::copy_n(state.velocity.begin(), block_.dimension(), values + 1);
  });
  checked_.set_survey(survey_of(ranks_, checked_, geometry, start));
  write_force();
  ranks_.in_step([&] { engine_->start(); });
}

int Solver::longest_copy() const { return execution_.schedule == Schedule::fused ? 1024 : 1; }

Exchanges Solver::plan_exchanges(const Geometry& geometry, const Boundaries& boundaries) {
  Exchanges plan{
      ranks_.private_network(),
      plan_exchange(ranks_, decomposition_, geometry, boundaries.needed_populations,
                    longest_copy()),
      plan_exchange(ranks_, decomposition_, geometry, boundaries.needed_psi, longest_copy()),
      ranks_.any(!boundaries.curved_nodes.empty())};
  traffic_ = {static_cast<Index>(plan.populations.sent.parts.size() + plan.psi.sent.parts.size()),
              plan.populations.sent.values, plan.psi.sent.values};
  return plan;
}

void Solver::advance(Index steps) {
  if (steps < 0) throw InputError(fmt::format("cannot take {} steps: give 0 or more", steps));
  require_healthy();
  for (Index left = steps; left > 0; left -= Engine::most_steps) {
    const Index batch = std::min(left, Engine::most_steps);
    run_engine([&] { return engine_->advance(batch); });
    step_ += batch;
  }
}

void Solver::resume_at(Index step) {
  step_ = step;
  divergence_.clear();
  run_engine([&] { return engine_->resume(step); });
}

void Solver::run_engine(const std::function<std::optional<Failure>()>& work) {
  std::optional<Failure> failure;
  ranks_.in_step([&] { failure = work(); });
  if (!ranks_.any(failure.has_value())) return;
  // The steps, then z, y and x: the least is the failure that one rank alone would report.
  std::array<Index, 4> own{std::numeric_limits<Index>::max()};
  if (failure) {
    const auto [x, y, z] = block_.node_at_site(failure->site);
    own = {failure->steps_taken, z, y, x};
  }
  const auto all = ranks_.gather_values(own);
  const auto [steps, z, y, x] = *std::min_element(all.begin(), all.end());
  step_ += steps;
  divergence_ = divergence_at({x, y, z}, "the density became negative or too high");
  require_healthy();
}

std::string Solver::divergence_at(const Coordinates& node, std::string_view symptom) const {
  return fmt::format("the run diverged at step {}: {} at node {}. {}", step_, symptom,
                     node_text(node, block_.dimension()), likely_fix(checked_, step_));
}

void Solver::require_healthy() const {
  if (!divergence_.empty()) throw Divergence(divergence_);
}

void Solver::set_force(const Force& force) {
  const auto apply = [this](const Force& applied) {
    ranks_.together([&] {
      checked_.set_force(applied);
      require_same_force(ranks_, checked_);
      write_force();
    });
  };
  const Force before = checked_.problem().force;
  ranks_.check_errors();  // an earlier fault is no reason to go back
  try {
    apply(force);
  } catch (const InputError&) {
    apply(before);
    throw;
  }
}

void Solver::continue_run_that_began_in(const StateRange& start) {
  const double before = checked_.reference_density();
  Survey survey = checked_.survey();
  survey.start = start;
  checked_.set_survey(survey);
  if (checked_.reference_density() != before) write_force();
}

void Solver::write_force() {
  engine_->set_physics(checked_.node_physics());
  const auto& field = checked_.problem().force.field;
  signature_.force_field = 0;
  if (!field) return;
  // Solids are asked only after a bad value: a field may be singular within one.
  write(Quantity::force_field, [&](const Coordinates& node, double* values) {
    const Vector force = field(position_of(node));
    if (!std::isfinite(norm(force)) && checked_.distance_to_solids(position_of(node)) <= 0) return;
    require_vector(force, block_.dimension(), "a value of force.field");
    signature_.force_field += weighted_at(node, force);
    std::copy_n(force.begin(), block_.dimension(), values);
  });
  ranks_.add_up({&signature_.force_field});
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
  std::vector<NodeState> states =
      states_from(read(Quantity::macroscopic, nodes), block_.dimension());
  for (Index n = 0; n < nodes.count; ++n) {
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
