#pragma once

#include <cmath>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// The mass or the energy that curved walls have added in a step.
struct WallGain : IntegerSums<2> {
  static constexpr int net = 0, shares = 1;  // as places in `sums`
  static constexpr double net_unit = 0x1p-52;
  static constexpr double share_unit = 0x1p-32;

  /// Adds a node's gain, and returns its share in the removal, which goes as its gain of mass.
  MENISCUS_INLINE double add(double gain, double mass) {
    // Such a run has diverged, which is reported elsewhere.
    if (!(std::fabs(gain) + std::fabs(mass) < 1024)) gain = mass = 0;
    const long long units = static_cast<long long>(std::fabs(mass) / share_unit) + 1;
    sums[net] +=
        static_cast<unsigned long long>(static_cast<long long>(std::rint(gain / net_unit)));
    sums[shares] += static_cast<unsigned long long>(units);
    return static_cast<double>(units);
  }

  [[nodiscard]] MENISCUS_INLINE bool has_shares() const { return sums[shares] != 0; }
  /// There must be a share.
  [[nodiscard]] MENISCUS_INLINE double net_per_share() const {
    return static_cast<double>(static_cast<long long>(sums[net])) * net_unit /
           static_cast<double>(sums[shares]);
  }
};

/// A rank without curved walls of its own takes part too, but does not wait for its device.
inline void sum_over_ranks(const DeviceSpan<WallGain*>& total, bool has_walls, Network& network) {
  WallGain gain;
  if (has_walls) copy_to_host(&gain, total);
  network.add_up(gain.sums.values, WallGain::count);
  if (has_walls) copy_to_device(total, &gain);
}

}  // namespace meniscus::detail
