#pragma once

#include <meniscus/studies/detail/phases.hpp>

namespace meniscus::detail::studies {

/// A sample as a laboratory mounts it. Along the axis come a reservoir of the non-wetting phase,
/// the sample, and a plate whose fine holes let only the wetting phase pass.
///
/// The liquid's end is a pressure side. The vapour's end is closed, since the menisci supply the
/// vapour and fix its pressure; a second pressure side would only blow vapour at them.
struct PorousPlateCell {
  /// The sample starts full of the wetting phase.
  PorousPlateCell(const Problem& sample, int axis, const Phases& phases, Index width,
                  double gauge_pressure);

  Index hole_width;
  /// The layers of the sample along the axis.
  Index first_layer, end_layer;
  /// The outermost layers of the cell, each of which holds one phase.
  Index liquid_layer, gas_layer = 0;
  /// The plate's thickness over its permeability.
  double plate_resistance = 0;
  /// The liquid's side is the first of its sides.
  Problem problem;
};

/// Returns the widest holes that safely hold a capillary pressure. Most of the friction is in the
/// plate, so finer holes would only make the run longer.
Index hole_width_for(double pressure, const Domain& sample, int axis, const Phases& phases);

/// Returns the highest capillary pressure that the plate and the liquid safely bear.
double highest_safe_pressure(const Phases& phases);

}  // namespace meniscus::detail::studies
