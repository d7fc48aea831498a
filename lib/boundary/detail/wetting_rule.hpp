#pragma once

#include <cmath>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// The device's copy of the records of wetting.hpp, and the rule that applies them.
struct WettingWalls {
  WettingWalls(const Boundaries& boundaries, DeviceArrays& arrays)
      : sites(arrays.upload("meniscus::boundary::wetting_sites", boundaries.wetting_sites)),
        terms(arrays.upload("meniscus::boundary::wetting_terms", boundaries.wetting_terms)),
        range(boundaries.wetting_range) {}

  template <class Real>
  MENISCUS_INLINE void update(Index k, const DeviceSpan<Real*>& psi) const {
    const WettingSite solid = sites(k);
    if (solid.sign == 0) {  // a mirror, which needs no logarithms
      double value = 0;
      for (Index t = solid.first_term; t < solid.end_term; ++t)
        value += terms(t).weight * psi(terms(t).site);
      psi(solid.site) = static_cast<Real>(std::fmax(value, range.low));
      return;
    }
    const double margin = 1e-3 * (range.high - range.low);
    double level = 0;
    Array<double, 3> rise{};
    for (Index t = solid.first_term; t < solid.end_term; ++t) {
      const WettingTerm term = terms(t);
      const double value = psi(term.site);
      const double stretched =
          std::log(std::fmax(value - range.low, margin) / std::fmax(range.high - value, margin));
      level += term.weight * stretched;
      for (int a = 0; a < 3; ++a) rise[a] += term.rise[a] * stretched;
    }
    // Far from its angle, a contact line would otherwise ask for a steeper interface than there is.
    const double size = std::sqrt(rise[0] * rise[0] + rise[1] * rise[1] + rise[2] * rise[2]);
    level += solid.sign * std::fmin(size, range.steepest);
    psi(solid.site) =
        static_cast<Real>(range.low + (range.high - range.low) / (1 + std::exp(-level)));
  }

  DeviceSpan<const WettingSite*> sites;
  DeviceSpan<const WettingTerm*> terms;
  WettingRange range;
};

}  // namespace meniscus::detail
