#pragma once

#include <functional>
#include <meniscus/solver/simulation.hpp>

namespace meniscus {

struct SteadyState {
  bool converged = false;
  /// The steps that the search has taken.
  Index steps = 0;
  /// The change of the state in one step, relative to the flow's mass-weighted mean speed.
  double residual = 0;
};

struct SteadyStateOptions {
  /// The residual to reach. The error that remains is about this times the flow's slowest
  /// relaxation time in steps.
  double tolerance = 1e-11;
  Index max_steps = 10'000'000;
  /// The steps between two checks, give or take one.
  Index interval = 2000;
  /// Anderson acceleration, which jumps ahead from the last `history` intervals after `warm_up`
  /// plain steps. It keeps 2 history + 5 copies of the state, and the path it takes is not
  /// physical.
  bool accelerate = true;
  int history = 20;
  Index warm_up = 20'000;
  /// Called after every interval, with the simulation on a plain step. Return false, on any rank,
  /// to stop.
  std::function<bool(const SteadyState&)> on_interval;
};

/// Advances until the state no longer changes. Convergence is declared only after two intervals of
/// plain steps in a row. Throws RunError if plain steps diverge; a failed jump is undone.
SteadyState run_to_steady_state(Simulation& simulation, const SteadyStateOptions& options = {});

}  // namespace meniscus
