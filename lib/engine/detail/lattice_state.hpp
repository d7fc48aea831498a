#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/detail/fields.hpp>
#include <meniscus/engine/detail/sites/sites.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

namespace meniscus::detail {

template <class State>
struct NodeInDenseStorage;
template <class State>
struct NodeInSparseStorage;

/// The data of one block that a kernel needs. Kernels capture it by value.
///
/// Populations stream in place by the AA pattern (Bailey et al. 2009); see "Streaming" in
/// docs/method.md. A node writes each post-collision population to the location from which it read
/// the opposite one, and its neighbour reads it there in the next step. Within a step no two nodes
/// access the same location, so the nodes can be updated in any order.
template <class LatticeType, class RealType, class SitesType>
struct LatticeState {
  using Lattice = LatticeType;
  using Real = RealType;
  using Sites = SitesType;

  static constexpr unsigned long long no_failure = ~0ULL;
  static constexpr int site_bits = 48;

  [[nodiscard]] MENISCUS_INLINE Index step(int direction) const {
    return layout.step(Lattice::dimension, direction);
  }

  /// Returns a field, indexed by component and place. An optional field that is absent is empty.
  [[nodiscard]] MENISCUS_INLINE const DeviceSpan<Real**>& field(Field id) const {
    return fields[static_cast<int>(id)];
  }
  [[nodiscard]] MENISCUS_INLINE bool has(Field id) const { return field(id).data() != nullptr; }

  /// These give the place of a site in a field with `Halo::none`, and with `Halo::neighbours`.
  [[nodiscard]] MENISCUS_INLINE Index place_of_node(Index site) const {
    return sites.place(0, site);
  }
  [[nodiscard]] MENISCUS_INLINE Index place_with_neighbours(Index site) const {
    return sites.place(set_with_neighbours(Lattice::directions), site);
  }

  /// Returns the component of a streamed field that has arrived at a site. `direction_step` must
  /// equal step(direction).
  [[nodiscard]] MENISCUS_INLINE Real& streamed_value(const DeviceSpan<Real**>& values,
                                                     int direction, Index direction_step,
                                                     Index site) const {
    const int array = odd ? opposite(direction) : direction;
    return values(array, sites.place(array, odd ? site - direction_step : site));
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index direction_step,
                                                 Index site) const {
    return streamed_value(field(Field::populations), direction, direction_step, site);
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    return population(direction, step(direction), site);
  }
  /// After streaming, returns what a node has sent along the link on which a population arrived.
  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index site) const {
    return population(opposite(direction), site - step(direction));
  }
  /// `place` counts from the start of the field; see `RuleSetup::place_of_population`.
  [[nodiscard]] MENISCUS_INLINE Real& population_at(Place place) const {
    return field(Field::populations).data()[place];
  }

  /// The pseudopotential belongs to the current populations. It is also set at halo and wall sites.
  [[nodiscard]] MENISCUS_INLINE Real& psi(Index site) const {
    return psi_at(place_with_neighbours(site));
  }
  [[nodiscard]] MENISCUS_INLINE Real& psi_at(Index place) const {
    return field(Field::psi)(0, place);
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_psi(int direction, Index site) const {
    return psi(site + step(direction));
  }
  /// These reach a scalar field with `Halo::none`, and one with `Halo::neighbours`.
  [[nodiscard]] MENISCUS_INLINE Real& node_value(Field id, Index site) const {
    return field(id)(0, place_of_node(site));
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_value(Field id, int direction, Index site) const {
    return field(id)(0, place_with_neighbours(site + step(direction)));
  }
  [[nodiscard]] MENISCUS_INLINE bool has_heat() const { return has(Field::energy); }
  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return sites.is_fluid_node(site);
  }
  [[nodiscard]] MENISCUS_INLINE bool has_force_field() const { return has(Field::force); }
  [[nodiscard]] MENISCUS_INLINE Real& force_field(int axis, Index site) const {
    return field(Field::force)(axis, place_of_node(site));
  }

  /// Returns a faster way to the values around one fluid node; see node_access.hpp. `run` is that
  /// of `BoundaryNode`.
  [[nodiscard]] MENISCUS_INLINE auto node_at(Index site, Index run) const {
    using Node = std::conditional_t<Sites::is_sparse, NodeInSparseStorage<LatticeState>,
                                    NodeInDenseStorage<LatticeState>>;
    return Node(*this, site, run);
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
  Instructions instructions = Instructions::of_build;
  int step_in_batch = 0;
  NodeParameters<Real> parameters;

  Array<DeviceSpan<Real**>, field_count> fields;
  /// The table is that of `SquaredPseudopotential`. It is empty if psi^2 is a ratio of polynomials.
  DeviceSpan<const Real*> psi_table;
  Sites sites;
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

template <class State>
struct SiteValues {
  MENISCUS_INLINE auto& operator()(int /*direction*/, Index /*step*/, Index site) const {
    return values(state.place_with_neighbours(site));
  }
  DeviceSpan<typename State::Real*> values;
  State state;
};

}  // namespace meniscus::detail
