#pragma once

#include <cstdint>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/detail/field_registry.hpp>
#include <meniscus/physics/detail/node_parameters.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// A fluid node is a `border` node if it has a fluid neighbour on another rank, and otherwise an
/// `inner` node. Solid, halo and padding sites have the role `none`.
enum class Role : std::uint8_t { none, inner, border };

/// The data of one block that a kernel needs. Kernels capture it by value.
///
/// Populations stream in place by the AA pattern (Bailey et al. 2009); see "Streaming" in
/// docs/method.md. A node writes each post-collision population to the location from which it read
/// the opposite one, and its neighbour reads it there in the next step. Within a step no two nodes
/// access the same location, so the nodes can be updated in any order.
template <class LatticeType, class RealType>
struct LatticeState {
  using Lattice = LatticeType;
  using Real = RealType;

  static constexpr unsigned long long no_failure = ~0ULL;
  static constexpr int site_bits = 48;

  [[nodiscard]] MENISCUS_INLINE Index step(int direction) const {
    return layout.step(Lattice::dimension, direction);
  }

  /// Returns a field, indexed by component and site. An optional field that is absent is empty.
  [[nodiscard]] MENISCUS_INLINE const DeviceSpan<Real**>& field(Field id) const {
    return fields[static_cast<int>(id)];
  }
  [[nodiscard]] MENISCUS_INLINE bool has(Field id) const { return field(id).data() != nullptr; }

  /// Returns the component of a streamed field that has arrived at a site. `direction_step` must
  /// equal step(direction).
  [[nodiscard]] MENISCUS_INLINE Real& streamed_value(const DeviceSpan<Real**>& values,
                                                     int direction, Index direction_step,
                                                     Index site) const {
    return values(odd ? opposite(direction) : direction, odd ? site - direction_step : site);
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index direction_step,
                                                 Index site) const {
    return streamed_value(field(Field::populations), direction, direction_step, site);
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    return population(direction, step(direction), site);
  }

  /// The pseudopotential belongs to the current populations. It is also set at halo and wall sites.
  [[nodiscard]] MENISCUS_INLINE Real& psi(Index site) const { return field(Field::psi)(0, site); }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_psi(int direction, Index site) const {
    return psi(site + step(direction));
  }
  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return roles(site) != Role::none;
  }
  [[nodiscard]] MENISCUS_INLINE bool has_force_field() const { return has(Field::force); }
  [[nodiscard]] MENISCUS_INLINE Real& force_field(int axis, Index site) const {
    return field(Field::force)(axis, site);
  }

  /// This does nothing here. `RowState` knows which sites come next, and prefetches them.
  MENISCUS_INLINE void prefetch(int /*third*/, Index /*site*/) const {}

  /// Returns a view of the block after streaming, in which the post-collision populations have
  /// arrived at the neighbouring nodes.
  [[nodiscard]] MENISCUS_INLINE LatticeState streamed() const {
    LatticeState next = *this;
    next.odd = !odd;
    return next;
  }

  /// Records a divergence without stopping the device. The earliest step is kept, and within that
  /// step the first site.
  MENISCUS_INLINE void report_failure(Index site) const {
    Kokkos::atomic_fetch_min(&failure(0), static_cast<unsigned long long>(step_in_batch)
                                                  << site_bits |
                                              static_cast<unsigned long long>(site));
  }

  Layout layout;
  bool odd = false;
  int step_in_batch = 0;
  NodeParameters<Real> parameters;

  Array<DeviceSpan<Real**>, field_count> fields;
  /// The table is that of `SquaredPseudopotential`. It is empty if psi^2 is a ratio of polynomials.
  DeviceSpan<const double*> psi_table;
  DeviceSpan<const Role*> roles;
  DeviceSpan<unsigned long long*> failure;
};

// A `HaloExchange` uses the next two accessors to read and write the values that it transfers.
template <class State>
struct ArrivedPopulations {
  MENISCUS_INLINE auto& operator()(int direction, Index step, Index site) const {
    return state.population(direction, step, site);
  }
  State state;
};

template <class Real>
struct SiteValues {
  MENISCUS_INLINE Real& operator()(int /*direction*/, Index /*step*/, Index site) const {
    return values(site);
  }
  DeviceSpan<Real*> values;
};

}  // namespace meniscus::detail
