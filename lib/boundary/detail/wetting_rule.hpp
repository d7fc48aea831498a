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
        sources(arrays.upload("meniscus::boundary::wetting_sources", boundaries.wetting_sources)),
        levels(arrays.zeros<double>("meniscus::boundary::wetting_levels", sources.size())),
        range(boundaries.wetting_range) {}

  /// Once for each source, since many terms read it.
  template <class Real>
  MENISCUS_INLINE void find_level(Index k, const DeviceSpan<Real*>& psi) const {
    const double margin = 1e-3 * (range.high - range.low);
    const double value = psi(sources(k));
    levels(k) =
        std::log(std::fmax(value - range.low, margin) / std::fmax(range.high - value, margin));
  }

  [[nodiscard]] MENISCUS_INLINE double slope_at(double level) const {
    const double place = (level - range.gas) / (range.liquid - range.gas) * WettingRange::steps;
    if (!(place > 0 && place < WettingRange::steps)) return 0;
    const int i = static_cast<int>(place);
    return range.slopes[i] + (place - i) * (range.slopes[i + 1] - range.slopes[i]);
  }

  template <class Real>
  MENISCUS_INLINE void update(Index k, const DeviceSpan<Real*>& psi) const {
    const WettingSite solid = sites(k);
    if (solid.depth == 0) {  // a mirror, which needs no logarithms
      double value = 0;
      for (Index t = solid.first_term; t < solid.end_term; ++t)
        value += terms(t).weight * psi(terms(t).source);
      psi(solid.site) = static_cast<Real>(std::fmax(value, range.low));
      return;
    }
    double level = 0;
    Array<double, 3> rise{};
    for (Index t = solid.first_term; t < solid.end_term; ++t) {
      const WettingTerm term = terms(t);
      const double stretched = levels(term.source);
      level += term.weight * stretched;
      for (int a = 0; a < 3; ++a) rise[a] += term.rise[a] * stretched;
    }
    const double change = solid.depth * slope_at(level + solid.depth * slope_at(level) / 2);
    // At a contact line the level lines call for that same change, and twice theirs is allowed.
    // Faint ones count by their square, or a ripple in the vapour would feed itself.
    const double size = std::sqrt(rise[0] * rise[0] + rise[1] * rise[1] + rise[2] * rise[2]);
    const double most = 2 * size * std::fmin(1.0, size / (0.15 * std::fabs(solid.depth)));
    level += std::fmax(-most, std::fmin(change, most));
    psi(solid.site) =
        static_cast<Real>(range.low + (range.high - range.low) / (1 + std::exp(-level)));
  }

  DeviceSpan<const WettingSite*> sites;
  DeviceSpan<const WettingTerm*> terms;
  DeviceSpan<const Index*> sources;
  DeviceSpan<double*> levels;
  WettingRange range;
};

}  // namespace meniscus::detail
