#pragma once

#include <cmath>
#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

/// The profile across an interface. The level of the liquid's fraction phi is
///
///   s = ln((phi + margin) / (1 - phi + margin)).
///
/// It is k = 4 / width times the distance from the interface, and is positive in the liquid. The
/// margin ends the profile at the levels -full and +full, beyond which each fluid is pure.
struct Profile {
  /// This has so few bits that a sum of them is exact.
  static constexpr double full = 12;
  static constexpr double margin = 6.144250104905606e-06;  // 1 / (exp(full) - 1)
  /// Within a convex surface, the profile holds as much as a sharp interface would that lies this
  /// times the curvature over k^2 further out. It is pi^2 / 6.
  static constexpr double bulge = 1.6449340668482264;

  static double fraction_at(double level) {
    if (std::abs(level) >= full) return level > 0 ? 1 : 0;
    return (1 + 2 * margin) / (1 + std::exp(-level)) - margin;
  }

  /// Returns the fraction H, which is twice as sharp. Viscosity and surface tension go by it.
  template <class Real, class T>
  MENISCUS_INLINE static T sharpened(const T& fraction) {
    const T rest = Real(1) - fraction;
    return fraction * fraction / (fraction * fraction + rest * rest);
  }
};

}  // namespace meniscus::detail
