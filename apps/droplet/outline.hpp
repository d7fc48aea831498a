#pragma once

#include <algorithm>
#include <cmath>
#include <meniscus/meniscus.hpp>

namespace meniscus::apps {

/// Returns the nodes of the rows that hold the drop. Only these are copied from the device.
inline std::vector<Coordinates> nodes_round(const Drop& drop, Index width, Index height) {
  // An ellipse reaches two standard deviations from its centre.
  constexpr double deviations = 3, interface = 8;
  const auto reach = static_cast<Index>(deviations * std::sqrt(drop.spread[1]) + interface);
  const Index rows = std::min(2 * reach + 1, height);
  const Index first = std::lround(drop.center[1]) - rows / 2 + height;
  std::vector<Coordinates> nodes;
  nodes.reserve(static_cast<std::size_t>(rows * width));
  for (Index row = 0; row < rows; ++row) {
    for (Index x = 0; x < width; ++x) nodes.push_back({x, (first + row) % height, 0});
  }
  return nodes;
}

inline double liquid_share(double density, const Coexistence& phases) {
  // The margin keeps the changes of density within either phase from counting.
  constexpr double margin = 0.02;
  const double phase =
      (density - phases.gas_density) / (phases.liquid_density - phases.gas_density);
  const double s = std::clamp((phase - margin) / (1 - 2 * margin), 0.0, 1.0);
  return s * s * (3 - 2 * s);
}

/// The size and the place of a drop in two dimensions. Unlike those of `Drop`, they do not jump
/// when a node passes from one phase to the other. See "Drop diagnostics" in docs/method.md.
struct Outline {
  /// The diameter of a disc with the drop's area.
  double diameter = 0;
  double center_x = 0;
};

/// Measures a drop in a channel along y. All ranks must call this together.
inline Outline measure_outline(const Simulation& simulation, const Drop& drop) {
  const auto& size = simulation.problem().domain.size;
  const Coexistence& phases = simulation.properties().two_phase.value().lattice;
  const std::vector<Coordinates> nodes = nodes_round(drop, size[0], size[1]);
  const std::vector<NodeState> states = states_at(simulation, nodes);
  double area = 0, moment = 0;
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    const double share = liquid_share(states[n].density, phases);
    area += share;
    moment += share * (static_cast<double>(nodes[n][0]) - drop.center[0]);
  }
  return {2 * std::sqrt(area / math::pi), drop.center[0] + moment / area};
}

}  // namespace meniscus::apps
