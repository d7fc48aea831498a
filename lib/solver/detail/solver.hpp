#pragma once

#include <functional>
#include <meniscus/boundary/detail/signature.hpp>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/model/detail/checked_problem.hpp>
#include <meniscus/solver/simulation.hpp>
#include <set>
#include <string>

namespace meniscus::detail {

using EngineFactory = std::function<std::unique_ptr<Engine>(const EngineSetup&, const Execution&)>;

/// Every rank throws it at the same step, so all may go on from an earlier state.
struct Divergence : RunError {
  using RunError::RunError;
};

/// What a rank sends in a step.
struct Traffic {
  Index messages = 0;
  Index populations = 0, psi_values = 0;
};

/// From `Quantity::macroscopic`.
std::vector<NodeState> states_from(const std::vector<double>& values, int dimension);

/// What stands behind a `Simulation`, open to the rest of the library. Nodes are those of this
/// rank's block. Whatever changes the state must be called by all ranks, within `Ranks::together`.
class Solver {
 public:
  Solver(const Problem& problem, const Execution& execution, const Distribution& distribution = {},
         const EngineFactory& factory = make_engine);

  static Solver& of(Simulation& simulation) { return *simulation.solver_; }
  static const Solver& of(const Simulation& simulation) { return *simulation.solver_; }

  void advance(Index steps);
  void set_force(const Force& force);
  [[nodiscard]] Fields fields() const;

  /// Goes on from populations that were written to the engine.
  void resume_at(Index step);
  /// A checkpoint's run may have begun otherwise than this problem does, and its start is what
  /// counts.
  void continue_run_that_began_in(const StateRange& start);
  /// For `Simulation::warnings`.
  void add_warning(const std::string& warning) { added_warnings_.insert(warning); }
  [[nodiscard]] const std::set<std::string>& added_warnings() const { return added_warnings_; }
  /// Throws the Divergence of a run that has diverged.
  void require_healthy() const;

  /// Visits the block in pieces small enough to stage in host memory.
  void for_each_slab(const std::function<void(NodeRange)>& visit) const;
  [[nodiscard]] std::vector<double> read(Quantity quantity, NodeRange nodes) const;
  /// Zeros at solid nodes. Throws the RunError of divergence if a speed has run away.
  [[nodiscard]] std::vector<NodeState> states(NodeRange nodes) const;
  /// Passes each node's number within the block, and its state.
  void for_each_fluid_node(const std::function<void(Index, const NodeState&)>& visit) const;

  [[nodiscard]] Index step() const { return step_; }
  /// On all ranks.
  [[nodiscard]] Index fluid_nodes() const { return fluid_nodes_; }
  [[nodiscard]] const CheckedProblem& checked() const { return checked_; }
  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] const Signature& signature() const { return signature_; }
  [[nodiscard]] const Ranks& ranks() const { return ranks_; }
  [[nodiscard]] const Decomposition& decomposition() const { return decomposition_; }
  [[nodiscard]] const Traffic& traffic() const { return traffic_; }
  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] Engine& engine() { return *engine_; }
  [[nodiscard]] const Engine& engine() const { return *engine_; }

 private:
  /// Writes a quantity that `fill(node, values)` gives node by node.
  void write(Quantity quantity, const std::function<void(const Coordinates&, double*)>& fill);
  void write_force();
  Exchanges plan_exchanges(const Geometry& geometry, const Boundaries& boundaries);
  [[nodiscard]] int longest_copy() const;
  [[nodiscard]] std::string divergence_at(const Coordinates& node, std::string_view symptom) const;
  /// Throws the first Divergence on any rank.
  void run_engine(const std::function<std::optional<Failure>()>& work);

  Ranks ranks_;
  CheckedProblem checked_;
  Execution execution_;
  Decomposition decomposition_;
  Block block_;
  std::unique_ptr<Engine> engine_;
  Signature signature_;
  Traffic traffic_;
  std::set<std::string> added_warnings_;
  Index step_ = 0;
  Index fluid_nodes_ = 0;
  std::string divergence_;  // empty while the state is good
};

}  // namespace meniscus::detail
