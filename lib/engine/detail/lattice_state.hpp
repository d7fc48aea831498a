#pragma once

#include <cstdint>
#include <meniscus/boundary/detail/link_rules.hpp>
#include <meniscus/boundary/detail/wetting_rule.hpp>
#include <meniscus/physics/detail/node_parameters.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// A border node has a fluid neighbour on another rank. Solids, halo and padding have no role.
enum class Role : std::uint8_t { none, inner, border };

/// All that a kernel sees of a block, captured by value.
///
/// Populations stream in place by the AA pattern (Bailey et al. 2009). A node writes each collided
/// population where it read the opposite one, and that is where its neighbour looks in the next
/// step. Within a step no two nodes touch the same place, so they may be visited in any order.
template <class LatticeType, class RealType>
struct LatticeState {
  using Lattice = LatticeType;
  using Real = RealType;

  static constexpr bool any_rates = true;
  static constexpr unsigned long long no_failure = ~0ULL;
  static constexpr int site_bits = 48;

  [[nodiscard]] MENISCUS_INLINE Index step(int direction) const {
    return layout.step(Lattice::dimension, direction);
  }

  /// The population that has arrived at a site; `direction_step` is step(direction).
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index direction_step,
                                                 Index site) const {
    return slots(odd ? opposite(direction) : direction, odd ? site - direction_step : site);
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    return population(direction, step(direction), site);
  }

  [[nodiscard]] MENISCUS_INLINE Real& neighbour_psi(int direction, Index site) const {
    return psi(site + step(direction));
  }
  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return roles(site) != Role::none;
  }
  [[nodiscard]] MENISCUS_INLINE bool has_force_field() const {
    return force_field.data() != nullptr;
  }

  /// Only a `RowState` knows what comes next.
  MENISCUS_INLINE void prefetch(int /*third*/, Index /*site*/) const {}

  /// The same block once its collided populations count as streamed.
  [[nodiscard]] MENISCUS_INLINE LatticeState streamed() const {
    LatticeState next = *this;
    next.odd = !odd;
    return next;
  }

  /// Keeps the earliest step, and the first site in it, without stopping the device.
  MENISCUS_INLINE void report_failure(Index site) const {
    Kokkos::atomic_fetch_min(&failure(0), static_cast<unsigned long long>(step_in_batch)
                                                  << site_bits |
                                              static_cast<unsigned long long>(site));
  }

  Layout layout;
  bool odd = false;
  int step_in_batch = 0;
  NodeParameters<Real> parameters;

  DeviceSpan<Real**> slots;             // direction, site
  DeviceSpan<Real*> psi;                // of the current populations, in the halo and the walls too
  DeviceSpan<Real**> force_field;       // axis, site; empty without one
  DeviceSpan<const double*> psi_table;  // see SquaredPseudopotential; empty if the ratio serves
  DeviceSpan<const Role*> roles;
  DeviceSpan<unsigned long long*> failure;
};

// How a `HaloExchange` reaches the values that it moves.
template <class State>
struct ArrivedPopulations {
  MENISCUS_INLINE auto& operator()(int direction, Index step, Index site) const {
    return state.population(direction, step, site);
  }
  State state;
};

template <class Real>
struct PsiValues {
  MENISCUS_INLINE Real& operator()(int /*direction*/, Index /*step*/, Index site) const {
    return psi(site);
  }
  DeviceSpan<Real*> psi;
};

/// The device's copy of those of a block's `Boundaries` that every schedule needs.
template <class Real>
struct DeviceBoundaries {
  DeviceBoundaries(const Boundaries& boundaries, DeviceArrays& arrays)
      : copies(arrays.upload("meniscus::boundary::copies", boundaries.copies)),
        halo_copies(arrays.upload("meniscus::boundary::halo_copies", boundaries.halo_copies)),
        closed_links(arrays.upload("meniscus::boundary::closed_links", boundaries.closed_links)),
        closed_sites(arrays.upload("meniscus::boundary::closed_sites", boundaries.closed_sites)),
        curved(boundaries, arrays),
        wetting(boundaries, arrays) {}

  DeviceSpan<const LinkCopy*> copies;
  DeviceSpan<const HaloCopy*> halo_copies;
  DeviceSpan<const ClosedLink*> closed_links;
  DeviceSpan<const Index*> closed_sites;
  CurvedWalls<Real> curved;
  WettingWalls wetting;
};

}  // namespace meniscus::detail
