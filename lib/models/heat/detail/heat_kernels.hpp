#pragma once

#include <meniscus/models/heat/detail/heat_parameters.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wetting_stencil.hpp>
#include <vector>

namespace meniscus::detail {

/// The thermal condition of a wall or an open side. Temperatures are reduced.
struct SurfaceRule {
  /// This is 0 if the surface is not held at a temperature.
  double temperature = 0;
  double heat_flux = 0;
  /// What enters through an open side has this temperature, and the node's density within these
  /// bounds.
  double entering_temperature = 0;
  double least_density = 0, most_density = 1e30;
};

/// All that an engine with heat needs beside its records. It may change between any two steps.
struct HeatRules {
  HeatParameters<double> parameters;
  /// One for each surface; see `WallCrossing::surface`.
  std::vector<SurfaceRule> surfaces;
  WettingRange wetting;
  bool is_frozen = false;
};

/// The energy that has entered from a surface.
struct HeatTally {
  double last_step = 0, total = 0;
};

/// Sums and extremes over some fluid nodes.
struct HeatSums {
  MENISCUS_INLINE void add(const HeatSums& other) {
    energy += other.energy;
    weighted_pressure += other.weighted_pressure;
    weight += other.weight;
    coldest = lesser(coldest, other.coldest);
    hottest = greater(hottest, other.hottest);
    diffusivity = greater(diffusivity, other.diffusivity);
  }

  double energy = 0;
  /// The weight of a node is 1 / rho^2, so the vapour decides the mean.
  double weighted_pressure = 0, weight = 0;
  double coldest = 1e30, hottest = 0;
  /// The largest ratio of a node's conductivity to its heat capacity.
  double diffusivity = 0;
};

}  // namespace meniscus::detail
