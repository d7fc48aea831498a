#pragma once

#include <memory>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus::detail {

/// Two mass-weighted root-mean-square values over the nodes, both in units of speed. They are D and
/// U in "Steady states" in docs/method.md.
struct StateChange {
  /// This measures the change of the populations during an interval, divided by the density.
  double distance;
  /// This measures the flow speed at the end of the interval.
  double speed;
};

/// Anderson acceleration (Anderson 1965) of the map "advance by one interval"; see "Steady states"
/// in docs/method.md for the equations. Residuals are weighted by 1 / sqrt(density), so that the
/// liquid does not dominate the gas. An extrapolation, called a jump here, is a combination of
/// earlier states with weights that sum to one, so it conserves mass. What the open sides remember
/// is combined with the same weights, so their mass still balances.
class Anderson {
 public:
  /// `history` is the largest number of earlier intervals to use. If it is 0, the object only
  /// measures the change of the state and never extrapolates.
  Anderson(Solver& solver, int history);
  ~Anderson();

  void begin_interval();
  StateChange measure_interval();
  /// Adds the measured interval to the history.
  void learn_interval();

  /// Writes the extrapolated populations to the engine. Returns false if the history is still too
  /// short to extrapolate from.
  bool jump();
  /// Restores the populations from before the extrapolation, and discards the history.
  void undo_jump();
  void discard_history();

 private:
  struct Vectors;
  std::unique_ptr<Vectors> vectors_;
};

}  // namespace meniscus::detail
