#pragma once

#include "phases.hpp"
#include "pores/pore_space.hpp"

namespace meniscus::apps {

/// A periodic sample, with the pores that cross it.
struct FlowSample {
  Problem problem;
  int axis;
  NodeSet connected;
  /// From each node to the nearest solid one.
  std::vector<float> wall_distances;
};

/// The liquid's saturation, and each phase's effective permeability.
struct PhaseFlows {
  double saturation, liquid, gas;
};

/// Both phases in a sample, driven by one uniform force. The mass is fixed, and so is the
/// saturation, nearly.
class TwoPhaseFlow {
 public:
  /// The wetting phase starts along the walls, and the other one in the middle of the widest pores.
  TwoPhaseFlow(Study& study, const FlowSample& sample, const Phases& phases, double saturation,
               double force);

  [[nodiscard]] Simulation& simulation() { return simulation_; }
  [[nodiscard]] PhaseFlows measure() const;
  /// Returns the mean distance, in nodes, that the interfaces have moved since the last call. The
  /// first call gives infinity.
  double interface_travel();
  /// Whether a phase has a path of its own across the sample.
  [[nodiscard]] bool is_connected(Phase phase) const;

 private:
  const Job& job_;
  const FlowSample& sample_;
  const Phases& phases_;
  double pore_volume_;
  double force_;
  Simulation simulation_;
  NodeGrid grid_;
  std::vector<float> last_shares_;
};

}  // namespace meniscus::apps
