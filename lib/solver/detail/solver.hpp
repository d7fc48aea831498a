#pragma once

#include <functional>
#include <map>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/simulation.hpp>
#include <set>
#include <string>

namespace meniscus::detail {

using EngineFactory = std::function<std::unique_ptr<Engine>(const EngineSetup&, const Execution&)>;

/// Every rank throws this at the same step, so all of them can go on from an earlier state.
struct Divergence : RunError {
  using RunError::RunError;
};

/// What a rank sends in one step.
struct Traffic {
  Index messages = 0;
  Index populations = 0, psi_values = 0;
  bool sends_psi_early = false;
};

/// The part of a run's state that belongs to the open sides.
struct SideState {
  SideMemory memory;
  /// For each side, the mass that entered before its nodes were last replaced. It may be empty.
  std::vector<double> earlier_mass;
  std::optional<double> ambient_density;
};

/// The mass that has entered through each of the problem's sides.
struct MassThroughSides {
  std::vector<double> last_step, total;
};

/// The implementation of `Simulation`, which the rest of the library may use directly. Nodes are
/// those of this rank's block. Whatever changes the state must be called by all ranks, within
/// `Ranks::together`.
class Solver {
 public:
  Solver(const Problem& problem, const Execution& execution, const Distribution& distribution = {},
         EngineFactory factory = make_engine);

  static Solver& of(Simulation& simulation) { return *simulation.solver_; }
  static const Solver& of(const Simulation& simulation) { return *simulation.solver_; }

  void advance(Index steps);
  /// `advance` calls the callback after each step whose number is a multiple of `interval`.
  void add_callback(Index interval, std::function<void()> callback);
  [[nodiscard]] bool has_callbacks() const { return !callbacks_.empty(); }

  void set_force(const Force& force);
  /// Sets a force field that the problem does not describe, and that checkpoints must therefore
  /// hold. `write` fills `Field::force` of the engine. An empty function removes the field.
  void set_device_force(const std::function<void()>& write);
  [[nodiscard]] bool has_device_force() const { return has_device_force_; }

  void set_side(std::size_t index, const Side& side);
  [[nodiscard]] SideState side_state() const;
  /// Follow it by `resume_at`.
  void set_side_state(const SideState& state);
  [[nodiscard]] MassThroughSides mass_through_sides() const;
  /// Returns the load in the last step on each body, by its name.
  [[nodiscard]] std::map<std::string, Load> loads() const;
  /// Gives the loads of the step before `resume_at`, which the populations alone do not tell.
  void set_loads(std::map<std::string, Load> loads) { known_loads_ = std::move(loads); }

  // The first two of these are only for a problem with heat.
  [[nodiscard]] HeatState heat_state() const;
  /// Follow it by `resume_at`.
  void set_heat_state(const HeatState& state) { heat_.value().set_state(state, *engine_); }
  [[nodiscard]] bool is_frozen() const { return heat_ && heat_->is_frozen(checked_); }

  /// Starts again, at the present step, from the state that `state_at` gives for
  /// each node. It returns the density 0 for a solid node.
  void start_from(const std::function<NodeState(const Coordinates&)>& state_at);
  /// Goes on from populations that have been written to the engine.
  /// With heat, each node keeps its energy unless it is to keep its temperature.
  void resume_at(Index step, bool is_at_start, bool keeps_temperature = false);
  void renumber(Index step);
  /// Replaces the range of the initial state, from which gravity's default follows. A checkpoint's
  /// run may have begun otherwise than this problem does.
  void set_start_range(const StateRange& start);

  /// Replaces the problem by one that differs only in its defaults.
  void set_defaults(CheckedProblem resumed);
  /// Adds to what `Simulation::warnings` returns.
  void add_warning(const std::string& warning) { added_warnings_.insert(warning); }
  [[nodiscard]] const std::set<std::string>& added_warnings() const { return added_warnings_; }
  /// Throws a Divergence if the run has diverged.
  void require_healthy() const;

  /// Visits the block in slabs, which are whole rows of one plane and small enough to copy.
  void for_each_slab(const std::function<void(NodeRange)>& visit) const;
  /// Copies a field to the host, with each node's components together.
  void read(Field field, NodeRange nodes, std::vector<double>& values) const;
  /// Solid nodes have zeros. Throws a RunError if a speed has passed one node a step.
  [[nodiscard]] std::vector<NodeState> states(NodeRange nodes) const;
  [[nodiscard]] Fields fields() const;

  [[nodiscard]] Index step() const { return step_; }
  /// Whether no step has been taken since the state was built from densities and velocities.
  [[nodiscard]] bool is_at_start() const { return is_at_start_; }
  /// Grows whenever the state, the forces or the number of the step change.
  [[nodiscard]] Index revision() const { return revision_; }
  /// Grows whenever the state is replaced, and does not follow from the last one by time steps.
  [[nodiscard]] Index replacements() const { return replacements_; }
  /// Counts the fluid nodes of all ranks.
  [[nodiscard]] Index fluid_nodes() const { return checked_.survey().fluid_nodes; }
  [[nodiscard]] const CheckedProblem& checked() const { return checked_; }
  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] MemoryPlan memory_plan() const {
    MemoryPlan plan = plan_memory(block_, execution_, own_fluid_nodes_);
    plan.optional_fields = optional_fields_of(checked_.problem());
    return plan;
  }
  [[nodiscard]] const WallCensus& walls() const { return walls_; }
  [[nodiscard]] const Signature& signature() const { return signature_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const Traffic& traffic() const { return traffic_; }
  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] Engine& engine() { return *engine_; }
  [[nodiscard]] const Engine& engine() const { return *engine_; }

 private:
  struct Callback {
    Index interval;
    std::function<void()> call;
  };

  /// Puts each node's state where `Engine::start` expects it, and returns the
  /// range on this rank.
  StateRange write_flow(const std::function<NodeState(const Coordinates&)>& state_at,
                        bool thread_safe);
  void write_force();
  void run_callbacks();
  void build_engine(const Geometry& geometry, Boundaries& boundaries);
  /// Moves the state to an engine for a problem that has other sides.
  void rebuild_engine(CheckedProblem changed);
  Exchanges plan_exchanges(const Geometry& geometry, const Boundaries& boundaries);
  [[nodiscard]] int longest_copy() const;
  [[nodiscard]] std::string divergence_at(const Coordinates& node, std::string_view symptom) const;
  /// Throws the earliest Divergence of any rank.
  void run_engine(const std::function<std::optional<Failure>()>& work);

  Ranks ranks_;
  CheckedProblem checked_;
  Execution execution_;
  Decomposition decomposition_;
  Block block_;
  EngineFactory factory_;
  bool gpu_aware_mpi_;
  std::unique_ptr<Engine> engine_;
  std::optional<HeatControl> heat_;
  Index own_fluid_nodes_ = 0;
  Signature signature_;
  WallCensus walls_;
  Traffic traffic_;
  std::vector<double> earlier_mass_;
  std::map<std::string, Load> known_loads_;
  std::vector<Callback> callbacks_;
  bool is_in_callback_ = false;
  bool has_device_force_ = false;
  std::set<std::string> added_warnings_;
  Index step_ = 0;
  bool is_at_start_ = true;
  Index revision_ = 0, replacements_ = 0;
  std::string divergence_;  // the message, which is empty while the state is good
};

}  // namespace meniscus::detail
