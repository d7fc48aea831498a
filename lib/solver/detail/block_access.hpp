#pragma once

#include <functional>
#include <meniscus/solver/detail/solver.hpp>
#include <vector>

// Moves a block's values between the host and its engine.

namespace meniscus::detail {

/// Returns the state of some of the block's nodes. Solid nodes have zeros. Throws a RunError if the
/// run has diverged, or a speed has passed one node a step.
std::vector<NodeState> states_of(const Solver& solver, NodeRange nodes);
Fields fields_of(const Solver& solver);

/// Copies a field to the host, with each node's components together, unless the run has diverged.
void read_field(const Solver& solver, Field field, NodeRange nodes, std::vector<double>& values);

/// Puts each node's state where `Engine::start` expects it, and returns the range on this rank.
StateRange write_flow(Engine& engine, const Block& block, const CheckedProblem& checked,
                      const StateAt& state_at, bool thread_safe);

/// Writes the problem's force field, and returns this rank's part of its signature.
double write_force_field(Engine& engine, const Block& block, const CheckedProblem& checked);

}  // namespace meniscus::detail
