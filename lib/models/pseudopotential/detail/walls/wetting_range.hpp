#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

/// Defines the level L = ln((psi - low) / (high - psi)), and tabulates its slope S(L).
struct WettingRange {
  double low = 0, high = 1;
  static constexpr int steps = 32;
  /// The levels of the two bulk phases.
  double gas = 0, liquid = 1;
  /// The slope across a flat interface, at equal steps of the level from the gas to the liquid.
  Array<double, steps + 1> slopes{};
  /// A neutral wall's psi is at least this.
  double floor = 0;
  /// With heat, a bulk phase may lie far outside the range. Its psi then enters the level only
  /// within these bounds, and the excess is continued into the wall as at a neutral one.
  bool keeps_excess = false;
  double least = -1e30, most = 1e30;
};

/// `interface` is null for a fluid of one phase.
WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface);

}  // namespace meniscus::detail
