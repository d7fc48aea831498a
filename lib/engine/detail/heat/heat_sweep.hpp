#pragma once

#include <meniscus/models/heat/detail/heat_walls.hpp>

namespace meniscus::detail {

/// What a schedule needs for heat. Kernels capture it by value.
template <class Real>
struct HeatSweep {
  [[nodiscard]] HeatSweep in_mode(HeatMode other) const {
    return {other, walls, copies, copy_starts};
  }
  [[nodiscard]] MENISCUS_INLINE const HeatParameters<Real>& parameters() const { return walls.c; }

  HeatMode mode = HeatMode::none;
  HeatWalls<Real> walls{};
  /// See `HeatBoundaries::own_copies` and `DeviceRowList`.
  DeviceSpan<const HaloCopy*> copies{};
  DeviceSpan<const Index*> copy_starts{};
};

}  // namespace meniscus::detail
