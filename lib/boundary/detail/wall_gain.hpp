#pragma once

#include <array>
#include <cmath>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// The mass or the energy that curved walls have added in a step, in fixed point. Integers give the
/// same sum in any order, so the result does not depend on the number of threads or ranks.
struct WallGain {
  static constexpr double net_unit = 0x1p-52;
  static constexpr double share_unit = 0x1p-32;

  /// Adds a node's gain, and returns its share in the removal, which goes as its gain of mass.
  MENISCUS_INLINE double add(double gain, double mass) {
    // Such a run has diverged, which is reported elsewhere.
    if (!(std::fabs(gain) + std::fabs(mass) < 1024)) gain = mass = 0;
    const long long units = static_cast<long long>(std::fabs(mass) / share_unit) + 1;
    net += static_cast<unsigned long long>(static_cast<long long>(std::rint(gain / net_unit)));
    shares += static_cast<unsigned long long>(units);
    return static_cast<double>(units);
  }

  MENISCUS_INLINE void add_to(WallGain& total) const {
    if (shares == 0) return;
    Kokkos::atomic_add(&total.net, net);
    Kokkos::atomic_add(&total.shares, shares);
  }

  /// There must be a share.
  [[nodiscard]] MENISCUS_INLINE double net_per_share() const {
    return static_cast<double>(static_cast<long long>(net)) * net_unit /
           static_cast<double>(shares);
  }

  /// This is in two's complement, so partial sums may overflow as long as the total fits.
  unsigned long long net = 0;
  unsigned long long shares = 0;
};

/// A rank without curved walls of its own takes part too, but does not wait for its device.
inline void sum_over_ranks(const DeviceSpan<WallGain*>& total, bool has_walls, Network& network) {
  WallGain gain;
  if (has_walls) copy_to_host(&gain, total);
  std::array<unsigned long long, 2> sums{gain.net, gain.shares};
  network.add_up(sums.data(), 2);
  gain = {sums[0], sums[1]};
  if (has_walls) copy_to_device(total, &gain);
}

}  // namespace meniscus::detail
