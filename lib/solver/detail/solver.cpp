#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/models/immiscible/detail/start/start_pressure.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/model_control.hpp>
#include <meniscus/problem/detail/si/lattice_fluid.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/detail/partition.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

const Ranks& with_running_backend(const Ranks& ranks) {
  if (backend_is_running()) return ranks;
  throw RunError("Kokkos is not running: make a meniscus::Runtime before the first Simulation");
}

Traffic traffic_of(const Exchanges& plan, const Engine& engine, const Declaration& declaration) {
  Index arrays = 0;
  for (const std::vector<Field>& reads : declaration.reads) {
    for (const Field field : reads) arrays += engine.components(field);
  }
  return {static_cast<Index>(plan.populations.sent.parts.size() +
                             arrays * plan.nodes.sent.parts.size()),
          plan.populations.sent.values, arrays * plan.nodes.sent.values, plan.sends_early};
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
      gpu_aware_mpi_(distribution.gpu_aware_mpi),
      controls_(controls_of({ranks_, block_, checked_, engine_, facts_.walls})) {
  require_stated_fluid(problem);
  if (execution.schedule == Schedule::fused && execution_.schedule != Schedule::fused)
    add_warning(
        "a GPU has only the node schedule, which gives the same results: remove run.schedule");
  require_likely_memory(ranks_, checked_, block_, execution);
  const Geometry geometry = geometry_of(checked_, block_);
  const MemoryPlan plan = plan_memory(problem, geometry, execution);
  require_memory(ranks_, plan);
  execution_.storage = plan.storage;
  facts_.fluid_nodes = plan.fluid_nodes;
  Boundaries boundaries = boundaries_of(ranks_, checked_, geometry, longest_copy());
  build_engine(geometry, boundaries);
  const InitialState initial(checked_, &block_);
  std::optional<StartPressure> pressure;
  const auto state_at = [&](const Coordinates& node) {
    if (!geometry.is_fluid(block_.site(node))) return NodeState{};
    NodeState state = initial.at(node);
    if (pressure) state.pressure = pressure->at(position_of(node));
    return state;
  };
  const StateRange start =
      write_flow(*engine_, block_, checked_, state_at, initial.is_thread_safe());
  checked_.set_survey(survey_of(ranks_, checked_, geometry, boundaries, initial, start));
  if (checked_.mixture() && StartPressure::is_needed(problem)) {
    // It depends on gravity's reference density, which only the survey has told.
    pressure.emplace(checked_.problem(), checked_.mixture().value(), checked_.reference_density());
    write_flow(*engine_, block_, checked_, state_at, initial.is_thread_safe());
  }
  write_force();
  give_rules();
  ranks_.in_step([&] { load(true, false); });
}

Solver::~Solver() = default;

void Solver::build_engine(const Geometry& geometry, Boundaries& boundaries) {
  const auto plan_for = [&](const std::vector<RemoteValue>& needs) {
    return plan_exchange(ranks_, decomposition_, geometry, needs, longest_copy());
  };
  Exchanges exchanges{ranks_.private_network(), plan_for(boundaries.remote_populations),
                      plan_for(boundaries.remote_nodes), gpu_aware_mpi_};
  const Declaration declaration = declaration_of(checked_.problem());
  exchanges.sends_early =
      exchanges.network && declaration.may_repeat_last_stage && declaration.reads.size() == 2;
  for (const Index site : sites_of(exchanges.nodes.sent))
    exchanges.sends_early = exchanges.sends_early && !boundaries.changes_after_sweep[site];
  ModelSetup models{std::nullopt, checked_.thermal().has_value()};
  if (!checked_.mixture()) models.squared_psi = checked_.model().eos().squared_pseudopotential();
  engine_ =
      factory_({checked_.grid(), block_, boundaries, exchanges, declaration, execution_}, models);
  facts_.signature = boundaries.signature;
  facts_.walls = std::move(boundaries.walls);
  facts_.traffic = traffic_of(exchanges, *engine_, declaration);
}

void Solver::advance(Index steps) {
  if (steps < 0) throw InputError(fmt::format("cannot take {} steps: give 0 or more", steps));
  if (callbacks_.is_calling())
    throw InputError("a callback cannot advance its simulation: return from it");
  require_healthy();
  for (Index left = steps; left > 0;) {
    Index batch = callbacks_.steps_until_next(step_, std::min(left, Engine::most_steps));
    for (const auto& control : controls_) batch = std::min(batch, control->begin_batch());
    is_at_start_ = false;
    run_engine([&] { return engine_->advance(batch); });
    step_ += batch;
    left -= batch;
    for (const auto& control : controls_) {
      control->end_batch(batch);
      if (const auto warning = control->instability()) add_warning(*warning);
      if (const auto fault = control->fault())
        divergence_ = fmt::format("the run was stopped at step {}, because {}", step_, *fault);
    }
    require_healthy();
    callbacks_.call(step_);
  }
}

void Solver::start_from(const StateAt& state_at) {
  const StateRange range =
      write_flow(*engine_, block_, checked_, state_at, false).over_all_ranks(ranks_);
  if (step_ == 0 || (checked_.mixture() && range.has_both_fluids()))
    set_start_range(checked_.with_entering_phases(range));
  if (!divergence_.empty()) {  // what they keep is as lost as the populations
    for (const auto& control : controls_) control->forget();
  }
  is_at_start_ = true;
  take_up_state(true, false);
}

void Solver::resume_at(Index step, bool is_at_start, bool is_complete) {
  step_ = step;
  is_at_start_ = is_at_start;
  take_up_state(false, is_complete);
}

void Solver::take_up_state(bool is_new, bool is_complete) {
  ++replacements_;
  divergence_.clear();
  for (const auto& control : controls_) control->note_new_state();
  give_rules();
  run_engine([&] { return load(is_new, is_complete); });
}

void Solver::give_rules() {
  for (const auto& control : controls_) control->give_rules();
}

std::optional<Failure> Solver::load(bool is_new, bool is_complete) {
  if (is_new) engine_->start();
  if (!is_complete) {
    for (const auto& control : controls_) control->complete_state();
  }
  return engine_->resume(is_at_start_);
}

void Solver::renumber(Index step) {
  step_ = step;
  ++revision_;
}

void Solver::run_engine(const std::function<std::optional<Failure>()>& work) {
  ++revision_;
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
  divergence_ = divergence_at(
      {x, y, z}, checked_.mixture()   ? "the speed passed one node a step"
                 : checked_.thermal() ? "the density or the temperature became negative or too high"
                                      : "the density became negative or too high");
  require_healthy();
}

std::string Solver::divergence_at(const Coordinates& node, std::string_view symptom) const {
  std::string cause = likely_fix(checked_, step_);
  for (const auto& control : controls_) {
    if (const auto instability = control->instability()) cause = "Before that, " + *instability;
  }
  return fmt::format("the run diverged at step {}: {} at node {}. {}", step_, symptom,
                     node_text(node, block_.dimension()), cause);
}

void Solver::require_healthy() const {
  if (!divergence_.empty()) throw Divergence(divergence_);
}

}  // namespace meniscus::detail
