#pragma once

#include <functional>
#include <memory>
#include <meniscus/engine/detail/field_halo.hpp>
#include <meniscus/engine/detail/flow_transfer.hpp>
#include <meniscus/engine/detail/schedules/node_set.hpp>
#include <vector>

namespace meniscus::detail {

/// What a step consists of. The models fill it when an engine is built, and the schedules run it.
/// It keeps references to the stages and the flow that it is given.
template <class LaunchType, class StateType>
struct Program {
  using Launch = LaunchType;
  using State = StateType;
  using Passes = BoundaryPasses<Launch, State>;
  using Rule = AnyRule<Passes, State>;

  /// Gives one of the declared stages its work. `stage(nodes)` applies kernels to `Rows` or to a
  /// `NodeSet`. The pair of its type and `State` must be listed for the wide loops.
  template <class Work>
  void set_stage(std::size_t number, const Work& stage) {
    stages.at(number).on_nodes = [&stage](const NodeSet<Launch, State>& nodes) { stage(nodes); };
    if constexpr (Launch::can_sweep_rows) {
      stages[number].on_rows = [&stage](const Rows<State>& rows) {
        run_with_widest(rows.state.instructions, StageOnRows<Work, State>{stage, rows});
      };
    }
  }

  /// Makes a `BoundaryRule` from these arguments. At each moment the rules act in this order.
  template <class NewRule, class... Arguments>
  NewRule& add_rule(Arguments&... arguments) {
    auto added = std::make_unique<OneRule<NewRule, Launch, State>>(arguments...);
    NewRule& rule = added->rule;
    if (added->starts.size() != 0) link_rules.push_back(added.get());
    rules.push_back(std::move(added));
    return rule;
  }

  /// See flow_transfer.hpp.
  template <class Flow>
  void set_flow(const Flow& flow_at) {
    read_flow = [this, &flow_at](NodeRange nodes, FlowArrays to) {
      if constexpr (Launch::can_sweep_rows && !State::Sites::is_sparse) {
        if (sweeps_rows) return read_flow_by_row<Launch>(flow_at, passes.state, nodes, to);
      }
      read_flow_by_node<Launch>(flow_at, passes.state, nodes, to);
    };
  }

  void act(Moment moment) const {
    for (const auto& rule : rules) rule->act(moment, passes);
  }

  struct Stage {
    FieldHalo<Launch, State> inputs;
    std::function<void(const Rows<State>&)> on_rows{};
    std::function<void(const NodeSet<Launch, State>&)> on_nodes{};
  };

  /// Its state is the engine's present one.
  Passes passes;
  bool sweeps_rows;
  std::vector<Stage> stages{};
  std::vector<std::unique_ptr<Rule>> rules{};
  /// Those that have links to complete.
  std::vector<const Rule*> link_rules{};
  std::function<void(NodeRange, FlowArrays)> read_flow{};
};

/// A schedule may do a part of the second step of a pair during the first.
enum class Turn { alone, first, second };

/// An order in which to do a program's stages. The engine runs the `Round`s of a step in their
/// order, and passes messages between them. A schedule completes the links before the second stage,
/// and fills the halo from the block's own nodes between the stages.
class Scheduler {
 public:
  virtual ~Scheduler() = default;
  virtual void run(int round, Turn turn) const = 0;
  /// Does the last stage by itself.
  virtual void update_nodes() const = 0;
  [[nodiscard]] virtual bool pairs_steps() const = 0;
  [[nodiscard]] virtual Index parallel_parts() const = 0;
};

}  // namespace meniscus::detail
