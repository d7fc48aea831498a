#pragma once

#include <functional>
#include <memory>
#include <meniscus/problem/detail/models.hpp>
#include <meniscus/solver/detail/callbacks.hpp>
#include <meniscus/solver/detail/make_engine.hpp>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/solver/simulation.hpp>
#include <set>

namespace meniscus::detail {

using EngineFactory = std::function<std::unique_ptr<Engine>(const EngineSetup&, const ModelSetup&)>;
/// Gives the state of a node, with the density 0 for a solid one.
using StateAt = std::function<NodeState(const Coordinates&)>;

/// Every rank throws this at the same step, so all of them can go on from an earlier state.
struct Divergence : RunError {
  using RunError::RunError;
};

/// What a rank sends in one step.
struct Traffic {
  Index messages = 0;
  Index populations = 0, node_values = 0;
  bool sends_early = false;
};

/// What is found out while a block's engine is built.
struct BlockFacts {
  Index fluid_nodes = 0;
  Signature signature;
  WallCensus walls;
  Traffic traffic;
};

/// The implementation of `Simulation`, which the rest of the library may use directly. It builds
/// this rank's engine, advances it, and changes its problem. What a model keeps is with its
/// `ModelControl`, and block_access.hpp reads the state. Whatever changes the state must be called
/// by all ranks, within `Ranks::together`.
class Solver {
 public:
  Solver(const Problem& problem, const Execution& execution, const Distribution& distribution = {},
         EngineFactory factory = make_engine);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  static Solver& of(Simulation& simulation) { return *simulation.solver_; }
  static const Solver& of(const Simulation& simulation) { return *simulation.solver_; }

  void advance(Index steps);
  /// Starts again, at the present step, from a new state.
  void start_from(const StateAt& state_at);
  /// Goes on from fields that have been written to the engine. If they are not complete, the models
  /// derive the rest; see `ModelControl::complete_state`.
  void resume_at(Index step, bool is_at_start, bool is_complete = true);
  void renumber(Index step);

  /// Throws a Divergence if the run has diverged.
  void require_healthy() const;
  /// Returns `look(control)` for one of the problem's models, on all ranks, unless it has diverged.
  template <class Control, class Look>
  auto inspect(Look look) const {
    return ranks_.together([&] {
      require_healthy();
      return std::invoke(look, control<Control>());
    });
  }
  [[nodiscard]] std::string divergence_at(const Coordinates& node, std::string_view symptom) const;

  // These change the problem, and are in solver_changes.cpp.
  void set_force(const Force& force);
  /// Sets a force field that the problem does not describe, and that checkpoints must therefore
  /// hold. `write` fills `field::force` of the engine. An empty function removes the field.
  void set_device_force(const std::function<void()>& write);
  void set_side(std::size_t index, const Side& side);

  /// Replaces the range of the initial state, from which gravity's default follows. A checkpoint's
  /// run may have begun otherwise than this problem does. Follow it by `resume_at`.
  void set_start_range(const StateRange& start);

  /// Replaces the problem by one that differs only in its scheme and its defaults.
  void set_scheme(CheckedProblem changed);
  /// Adds to what `Simulation::warnings` returns.
  void add_warning(const std::string& warning) { added_warnings_.insert(warning); }
  [[nodiscard]] const std::set<std::string>& added_warnings() const { return added_warnings_; }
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
  [[nodiscard]] bool has_device_force() const { return has_device_force_; }
  [[nodiscard]] MemoryPlan memory_plan() const {
    return plan_memory(checked_.problem(), block_, execution_, facts_.fluid_nodes);
  }
  [[nodiscard]] const BlockFacts& facts() const { return facts_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] Engine& engine() { return *engine_; }
  [[nodiscard]] const Engine& engine() const { return *engine_; }
  [[nodiscard]] Callbacks& callbacks() { return callbacks_; }
  [[nodiscard]] const std::vector<std::unique_ptr<ModelControl>>& controls() const {
    return controls_;
  }
  /// The problem must have that model.
  template <class Control>
  [[nodiscard]] Control& control() const {
    return one_of_type<Control>(controls_);
  }

 private:
  [[nodiscard]] int longest_copy() const {
    return execution_.schedule == Schedule::fused ? 1024 : 1;
  }
  void build_engine(const Geometry& geometry, Boundaries& boundaries);
  /// Moves the state to an engine for a problem that has other sides.
  void rebuild_engine(CheckedProblem changed);
  void write_force();
  void give_physics();
  void give_rules();
  /// Goes on from a replaced state; see `load`.
  void take_up_state(bool is_new, bool is_complete);
  /// Has the engine take up what has been written to it, which is a new state or populations.
  std::optional<Failure> load(bool is_new, bool is_complete);
  /// Throws the earliest Divergence of any rank.
  void run_engine(const std::function<std::optional<Failure>()>& work);

  Ranks ranks_;
  CheckedProblem checked_;
  Execution execution_;
  Decomposition decomposition_;
  Block block_;
  EngineFactory factory_;
  bool gpu_aware_mpi_;
  BlockFacts facts_;
  std::unique_ptr<Engine> engine_;
  std::vector<std::unique_ptr<ModelControl>> controls_;
  Callbacks callbacks_;
  bool has_device_force_ = false;
  std::set<std::string> added_warnings_;
  Index step_ = 0;
  bool is_at_start_ = true;
  Index revision_ = 0, replacements_ = 0;
  std::string divergence_;  // the message, which is empty while the state is good
};

}  // namespace meniscus::detail
