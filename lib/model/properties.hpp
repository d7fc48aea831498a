#pragma once

#include <meniscus/physics/scheme.hpp>
#include <meniscus/thermo/fluid.hpp>
#include <optional>

namespace meniscus {

/// What a fluid below its critical point has.
struct TwoPhaseProperties {
  /// By the Maxwell construction.
  Coexistence maxwell;
  /// By the mechanical stability condition, the scheme's continuum limit, where that has a
  /// solution.
  std::optional<Coexistence> continuum;
  /// What a simulation holds over a flat interface along a grid axis.
  Coexistence lattice;
  double surface_tension = 0;
  /// The density jump over the steepest slope, in nodes.
  double interface_width = 0;
};

/// What follows from a fluid and a scheme.
struct Properties {
  /// The input with every default filled in.
  Fluid fluid;
  Scheme scheme;
  /// 0 for a custom isotherm.
  double critical_temperature = 0;
  double critical_density = 0;
  double viscosity = 0;
  std::optional<TwoPhaseProperties> two_phase;
};

/// Needs no `Runtime`. Throws InputError for a fluid or scheme that cannot be run.
Properties derive_properties(const Fluid& fluid, const Scheme& scheme = {});

}  // namespace meniscus
