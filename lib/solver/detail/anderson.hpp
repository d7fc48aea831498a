#pragma once

#include <memory>
#include <meniscus/engine/detail/engine.hpp>

namespace meniscus::detail {

/// Mass-weighted root mean squares over the nodes, both in units of speed.
struct StateChange {
  double distance;  // of the populations over their density, from an interval's start to its end
  double speed;     // at its end
};

/// Anderson acceleration (Anderson 1965) of the map "advance by one interval"; see "Steady states" in
/// docs/method.md for the equations. Residuals are weighted by
/// 1 / sqrt(density), so that the gas counts beside the liquid. A jump is a combination of earlier
/// states with weights that sum to one, and so keeps the mass.
class Anderson {
 public:
  /// With a history of 0 it only measures.
  Anderson(Engine& engine, const Block& block, const Ranks& ranks, int history);
  ~Anderson();

  void begin_interval();
  StateChange measure_interval();
  /// Adds the measured interval to the history.
  void learn_interval();

  /// Writes the extrapolated populations to the engine. False if the history is still too short.
  bool jump();
  /// Writes the populations from before the jump, and forgets the history.
  void undo_jump();

 private:
  struct Vectors;
  std::unique_ptr<Vectors> vectors_;
};

}  // namespace meniscus::detail
