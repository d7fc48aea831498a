#pragma once

#include <meniscus/domain/detail/shape_index.hpp>
#include <meniscus/models/immiscible/detail/start/layers.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>

namespace meniscus::detail {

/// Evaluates the initial state of a problem. It keeps a reference to the problem.
class InitialState {
 public:
  /// Give the block if all of its nodes will be asked for, and none for a few samples.
  explicit InitialState(const CheckedProblem& checked, const Block* block = nullptr);

  /// Returns the state of a fluid node. Throws InputError if it cannot be run. The pressure of
  /// immiscible regions is left to `StartPressure`.
  [[nodiscard]] NodeState at(const Coordinates& node) const;

  /// Lists the regions whose interface may reach a point.
  [[nodiscard]] const ShapeIndex& regions() const {
    return layers_ ? layers_->regions() : regions_;
  }
  /// Whether several threads may call `at` at once.
  [[nodiscard]] bool is_thread_safe() const;

 private:
  [[nodiscard]] NodeState of_regions(const Vector& position) const;

  const CheckedProblem& checked_;
  const FlatInterface* interface_;  // null if there are no regions to lay
  double reach_;
  ShapeIndex regions_;
  std::optional<Layers> layers_;  // which take their place for the immiscible model
};

/// Throws InputError unless a node's state can be run. `role` is a word such as "initial".
void require_usable_state(const CheckedProblem& checked, const Coordinates& node,
                          const NodeState& state, const char* role);

}  // namespace meniscus::detail
