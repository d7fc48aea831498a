#pragma once

#include <meniscus/solver/simulation.hpp>

namespace meniscus {

/// Over the fluid nodes of all ranks.
struct Statistics {
  double mass = 0;
  double density_min = 0;
  double density_max = 0;
  double max_speed = 0;
  double kinetic_energy = 0;
  Vector momentum{};
  /// The nodes that are denser than the mean of the two phases.
  Index liquid_nodes = 0;
};

Statistics statistics(const Simulation& simulation);

}  // namespace meniscus
