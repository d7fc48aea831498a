#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/same_problem.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/detail/partition.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <mutex>

namespace meniscus::detail {
namespace {

constexpr const char* unstable_heat =
    "the thermal diffusivity passed the stable limit of 3/8 where the fluid is thin, which spoils "
    "the temperature there: lower heat.gas_diffusivity and heat.liquid_diffusivity";

const Ranks& with_running_backend(const Ranks& ranks) {
  if (backend_is_running()) return ranks;
  throw RunError("Kokkos is not running: make a meniscus::Runtime before the first Simulation");
}

[[noreturn]] void refuse_two_force_fields() {
  throw InputError(
      "a simulation cannot have both force.field and a field from set_force_field: remove one, and "
      "add its values to the other");
}

}  // namespace

Solver::Solver(const Problem& problem, const Execution& execution, const Distribution& distribution,
               EngineFactory factory)
    : ranks_(distribution.communicator),
      checked_(problem),
      execution_{execution.precision, resolved_schedule(execution.schedule), execution.storage},
      decomposition_(partition(with_running_backend(ranks_), checked_, execution_, distribution)),
      block_(aligned_block(decomposition_, ranks_.own(), execution.precision)),
      factory_(std::move(factory)),
      gpu_aware_mpi_(distribution.gpu_aware_mpi) {
  require_likely_memory(ranks_, checked_, block_, execution);
  const Geometry geometry = geometry_of(checked_, block_);
  const MemoryPlan plan = plan_memory(problem, geometry, execution);
  require_memory(ranks_, plan);
  execution_.storage = plan.storage;
  own_fluid_nodes_ = plan.fluid_nodes;
  Boundaries boundaries = boundaries_of(ranks_, checked_, geometry, longest_copy());
  build_engine(geometry, boundaries);
  const InitialState initial(checked_, &block_);
  const auto state_at = [&](const Coordinates& node) {
    return geometry.is_fluid(block_.site(node)) ? initial.at(node) : NodeState{};
  };
  const StateRange start = write_flow(state_at, initial.is_thread_safe());
  checked_.set_survey(survey_of(ranks_, checked_, geometry, boundaries, initial, start));
  write_force();
  engine_->set_open_rules(open_rules_of(checked_));
  engine_->write_side_memory({});
  if (checked_.thermal()) heat_.emplace(checked_).restore_rules(checked_, *engine_);
  ranks_.in_step([&] { engine_->start(); });
}

void Solver::build_engine(const Geometry& geometry, Boundaries& boundaries) {
  signature_ = boundaries.signature;
  walls_ = std::move(boundaries.walls);
  Exchanges exchanges = plan_exchanges(geometry, boundaries);
  exchanges.gpu_aware_mpi = gpu_aware_mpi_;
  // The force is set later, because gravity's default depends on the initial state.
  engine_ = factory_({checked_.grid(), block_, boundaries, exchanges,
                      checked_.model().node_physics(block_.dimension(), {}, 0), execution_.storage},
                     execution_);
}

int Solver::longest_copy() const { return execution_.schedule == Schedule::fused ? 1024 : 1; }

Exchanges Solver::plan_exchanges(const Geometry& geometry, const Boundaries& boundaries) {
  Exchanges plan{
      ranks_.private_network(),
      plan_exchange(ranks_, decomposition_, geometry, boundaries.remote_populations,
                    longest_copy()),
      plan_exchange(ranks_, decomposition_, geometry, boundaries.remote_nodes, longest_copy())};
  plan.sends_psi_early = plan.network && !checked_.thermal();
  for (const Index site : sites_of(plan.nodes.sent))
    plan.sends_psi_early = plan.sends_psi_early && !boundaries.changes_after_sweep[site];
  const Index fields = checked_.thermal() ? 3 : 1;  // heat adds the temperature and the enthalpy
  traffic_ = {static_cast<Index>(plan.populations.sent.parts.size() +
                                 fields * plan.nodes.sent.parts.size()),
              plan.populations.sent.values, fields * plan.nodes.sent.values, plan.sends_psi_early};
  return plan;
}

void Solver::advance(Index steps) {
  if (steps < 0) throw InputError(fmt::format("cannot take {} steps: give 0 or more", steps));
  if (is_in_callback_) throw InputError("a callback cannot advance its simulation: return from it");
  require_healthy();
  for (Index left = steps; left > 0;) {
    Index batch = std::min(left, Engine::most_steps);
    for (const Callback& callback : callbacks_)
      batch = std::min(batch, callback.interval - step_ % callback.interval);
    if (heat_) batch = std::min(batch, heat_->begin_batch(checked_, ranks_, *engine_));
    is_at_start_ = false;
    run_engine([&] { return engine_->advance(batch); });
    step_ += batch;
    left -= batch;
    if (heat_) heat_->end_batch(batch);
    if (heat_ && heat_->has_been_unstable()) add_warning(unstable_heat);
    run_callbacks();
  }
}

void Solver::add_callback(Index interval, std::function<void()> callback) {
  if (is_in_callback_) throw InputError("a callback cannot add another: add it before the run");
  if (interval < 1)
    throw InputError(fmt::format("a callback's interval is {}: give 1 step or more", interval));
  require_agreement(ranks_, {{"a callback's interval", fmt::to_string(interval)}},
                    "give every rank the same");
  callbacks_.push_back({interval, std::move(callback)});
}

void Solver::run_callbacks() {
  const Index step = step_;
  for (const Callback& callback : callbacks_) {
    if (step % callback.interval != 0) continue;
    is_in_callback_ = true;
    try {
      callback.call();
    } catch (...) {
      is_in_callback_ = false;
      throw;
    }
    is_in_callback_ = false;
  }
}

void Solver::start_from(const std::function<NodeState(const Coordinates&)>& state_at) {
  const StateRange range = write_flow(state_at, false).over_all_ranks(ranks_);
  if (step_ == 0) set_start_range(checked_.with_entering_phases(range));
  if (!divergence_.empty()) {  // these are as lost as the populations
    engine_->write_side_memory({});
    if (heat_) {
      heat_.emplace(checked_);
      engine_->clear_heat_tallies();
    }
  }
  if (heat_) heat_->restore_rules(checked_, *engine_);
  divergence_.clear();
  is_at_start_ = true;
  ++replacements_;
  run_engine([&] { return engine_->start(); });
}

void Solver::resume_at(Index step, bool is_at_start, bool keeps_temperature) {
  step_ = step;
  is_at_start_ = is_at_start;
  ++replacements_;
  divergence_.clear();
  if (heat_) heat_->restore_rules(checked_, *engine_);
  if (heat_ && keeps_temperature) engine_->derive_energy();
  run_engine([&] { return engine_->resume(is_at_start); });
}

HeatState Solver::heat_state() const {
  require_healthy();
  return heat_.value().state(checked_, ranks_, *engine_);
}

void Solver::renumber(Index step) {
  step_ = step;
  ++revision_;
}

void Solver::run_engine(const std::function<std::optional<Failure>()>& work) {
  ++revision_;
  known_loads_.clear();
  std::optional<Failure> failure;
  ranks_.in_step([&] { failure = work(); });
  if (!ranks_.any(failure.has_value())) return;
  // Ordered by step and then by z, y and x, the least failure is the one that a single rank would
  // report.
  std::array<Index, 4> own{std::numeric_limits<Index>::max()};
  if (failure) {
    const auto [x, y, z] = block_.node_at_site(failure->site);
    own = {failure->steps_taken, z, y, x};
  }
  const auto all = ranks_.gather_values(own);
  const auto [steps, z, y, x] = *std::min_element(all.begin(), all.end());
  step_ += steps;
  divergence_ =
      divergence_at({x, y, z}, heat_ ? "the density or the temperature became negative or too high"
                                     : "the density became negative or too high");
  require_healthy();
}

std::string Solver::divergence_at(const Coordinates& node, std::string_view symptom) const {
  const bool is_of_heat = heat_ && heat_->has_been_unstable();
  return fmt::format(
      "the run diverged at step {}: {} at node {}. {}", step_, symptom,
      node_text(node, block_.dimension()),
      is_of_heat ? fmt::format("Before that, {}", unstable_heat) : likely_fix(checked_, step_));
}

void Solver::require_healthy() const {
  if (!divergence_.empty()) throw Divergence(divergence_);
}

void Solver::set_force(const Force& force) {
  const auto apply = [this](const Force& applied) {
    ranks_.together([&] {
      if (applied.field && has_device_force_) refuse_two_force_fields();
      checked_.set_force(applied);
      require_same_force(ranks_, checked_);
      write_force();
    });
  };
  const Force before = checked_.problem().force;
  ranks_.check_errors();  // an error from before this call must not undo the force
  try {
    apply(force);
  } catch (const InputError&) {
    apply(before);
    throw;
  }
}

void Solver::set_device_force(const std::function<void()>& write) {
  if (write && checked_.problem().force.field) refuse_two_force_fields();
  require_agreement(ranks_, {{"the force field", write ? "given" : "empty"}},
                    "give every rank a field, or none");
  ++revision_;
  if (write) {
    write();
  } else if (has_device_force_) {
    engine_->remove(Field::force);
  }
  has_device_force_ = static_cast<bool>(write);
}

void Solver::set_start_range(const StateRange& start) {
  const double before = checked_.reference_density();
  Survey survey = checked_.survey();
  survey.start = start;
  checked_.set_survey(survey);
  if (checked_.reference_density() != before) write_force();
  engine_->set_open_rules(open_rules_of(checked_));
}

void Solver::set_defaults(CheckedProblem resumed) {
  if (resumed.problem().has_earlier_defaults && signature_.thin_walls != 0 && divergence_.empty())
    return rebuild_engine(std::move(resumed));
  checked_ = std::move(resumed);
  ++revision_;
  engine_->set_physics(checked_.node_physics());
}

void Solver::write_force() {
  ++revision_;
  engine_->set_physics(checked_.node_physics());
  const auto& field = checked_.problem().force.field;
  signature_.force_field = 0;
  if (!field) {
    if (!has_device_force_) engine_->remove(Field::force);
    return;
  }
  const int dimension = block_.dimension();
  for_each_slab([&](NodeRange nodes) {
    std::vector<double> values(nodes.count * dimension);
    for (Index n = 0; n < nodes.count; ++n) {
      const Coordinates node = block_.node_numbered(nodes.first + n);
      const Vector force = field(position_of(node));
      // A field may be singular within a solid.
      if (!std::isfinite(norm(force)) && checked_.distance_to_solids(position_of(node)) <= 0)
        continue;
      require_vector(force, dimension, "a value of force.field");
      signature_.force_field += weighted_at(node, force);
      std::copy_n(force.begin(), dimension, &values[n * dimension]);
    }
    upload(*engine_, Field::force, nodes, values);
  });
  ranks_.add_up({&signature_.force_field});
}

StateRange Solver::write_flow(const std::function<NodeState(const Coordinates&)>& state_at,
                              bool thread_safe) {
  const int dimension = block_.dimension();
  const Index nx = block_.size()[0];
  StateRange range;
  std::mutex range_lock;
  std::vector<double> values, temperatures;
  for_each_slab([&](NodeRange nodes) {
    values.resize(nodes.count * (1 + dimension));
    temperatures.resize(checked_.thermal() ? nodes.count : 0);
    for_each_range(nodes.count / nx, thread_safe, [&](Index first_row, Index end_row) {
      StateRange of_rows;
      for (Index row = first_row; row < end_row; ++row) {
        Coordinates node = block_.node_numbered(nodes.first + row * nx);
        for (Index n = row * nx; n < (row + 1) * nx; ++n, ++node[0]) {
          const NodeState state = state_at(node);
          if (state.density != 0) of_rows.include(state);
          values[n * (1 + dimension)] = state.density;
          std::copy_n(state.velocity.begin(), dimension, &values[n * (1 + dimension) + 1]);
          if (!temperatures.empty()) temperatures[n] = state.temperature;
        }
      }
      const std::lock_guard<std::mutex> guard(range_lock);
      range.merge(of_rows);
    });
    upload(*engine_, Field::populations, nodes, values);
    if (!temperatures.empty()) upload(*engine_, Field::temperature, nodes, temperatures);
  });
  return range;
}

void Solver::for_each_slab(const std::function<void(NodeRange)>& visit) const {
  constexpr Index slab_nodes = 1 << 15;
  const Layout& layout = block_.layout();

  const Index rows = std::clamp<Index>(slab_nodes / layout.nx, 1, layout.ny);
  for (Index z = 0; z < layout.nz; ++z) {
    for (Index y = 0; y < layout.ny; y += rows) {
      visit({(z * layout.ny + y) * layout.nx, std::min(rows, layout.ny - y) * layout.nx});
    }
  }
}

void Solver::read(Field field, NodeRange nodes, std::vector<double>& values) const {
  require_healthy();
  download(*engine_, field, block_.dimension(), nodes, values);
}

std::vector<NodeState> Solver::states(NodeRange nodes) const {
  require_healthy();
  std::vector<NodeState> states = download_flow(*engine_, block_.dimension(), nodes);
  for (Index n = 0; n < nodes.count; ++n) {
    if (!(dot(states[n].velocity, states[n].velocity) < 1)) {
      throw RunError(
          divergence_at(block_.node_numbered(nodes.first + n), "the speed passed one node a step"));
    }
  }
  return states;
}

Fields Solver::fields() const {
  const auto total = static_cast<std::size_t>(block_.layout().nodes());
  Fields fields{block_.origin(), block_.size(), std::vector<double>(total),
                std::vector<Vector>(total), std::vector<double>(heat_ ? total : 0)};
  for_each_slab([&](NodeRange nodes) {
    Index number = nodes.first;
    for (const NodeState& node : states(nodes)) {
      fields.density[number] = node.density;
      if (heat_) fields.temperature[number] = node.temperature;
      fields.velocity[number++] = node.velocity;
    }
  });
  return fields;
}

}  // namespace meniscus::detail
