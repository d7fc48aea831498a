#pragma once

#include <meniscus/solver/simulation.hpp>

namespace meniscus {

/// Totals and extremes over the fluid nodes of all ranks, in lattice units.
struct Statistics {
  double mass = 0;
  double density_min = 0;
  double density_max = 0;
  double max_speed = 0;
  double kinetic_energy = 0;
  Vector momentum{};
  /// The number of nodes that are more than half liquid.
  Index liquid_nodes = 0;
  /// The internal energy, and the range of the reduced temperature. They are 0 without `Heat`.
  double energy = 0;
  double temperature_min = 0;
  double temperature_max = 0;
  /// The volume of each phase, which in two dimensions is an area. See docs/models.md.
  double liquid_volume = 0;
  double gas_volume = 0;
};

/// Computes the statistics by sums on the device. If ranks share the simulation, all must call this
/// together, and all get the same result.
/// @param simulation The simulation to measure.
/// @throws RunError if the run has diverged.
Statistics statistics(const Simulation& simulation);

}  // namespace meniscus
