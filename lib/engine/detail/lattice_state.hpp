#pragma once

#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/detail/declaration.hpp>
#include <meniscus/engine/detail/sites/sparse_nodes.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

namespace meniscus::detail {

/// The data of one block that a kernel needs, by site. Kernels capture it by value. A loop over
/// many nodes reaches the same values faster, and by the same calls, through `DenseNodes` or
/// `SparseNodes`.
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

  /// Returns a field, indexed by component and place. One that is absent is empty.
  [[nodiscard]] MENISCUS_INLINE const DeviceSpan<Real**>& field(Field id) const {
    return fields[static_cast<int>(id)];
  }
  [[nodiscard]] MENISCUS_INLINE bool has(Field id) const { return field(id).data() != nullptr; }

  /// Returns the population that has arrived at a site.
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    const int array = odd ? opposite(direction) : direction;
    return field(field::populations)(array,
                                     sites.place(array, odd ? site - steps[direction] : site));
  }
  /// After streaming, returns what a node has sent along the link on which a population arrived.
  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index site) const {
    const int array = odd ? direction : opposite(direction);
    return field(field::populations)(array,
                                     sites.place(array, odd ? site : site - steps[direction]));
  }
  /// These reach a field that lives on the fluid, and one that lives on its neighbours too. A node
  /// is its own neighbour in the direction 0.
  [[nodiscard]] MENISCUS_INLINE Real& value(Field id, Index site, int component = 0) const {
    return field(id)(component, sites.place(0, site));
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour(Field id, int direction, Index site,
                                                int component = 0) const {
    return field(id)(
        component, sites.place(set_with_neighbours(Lattice::directions), site + steps[direction]));
  }
  /// These take a place that `RuleSetup` has looked up.
  [[nodiscard]] MENISCUS_INLINE Real& population_at(Place place) const {
    return field(field::populations).data()[place];
  }
  [[nodiscard]] MENISCUS_INLINE Real& at_place(Field id, Index place) const {
    return field(id)(0, place);
  }

  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return sites.is_fluid_node(site);
  }

  /// Returns the quickest way to the values around a few nodes of the run with this number. Its
  /// calls take the result of its `x_of`.
  [[nodiscard]] MENISCUS_INLINE decltype(auto) nodes_of([[maybe_unused]] Index run) const {
    if constexpr (Sites::is_sparse) {
      return SparseNodes<LatticeState>(*this, run);
    } else {
      return *this;
    }
  }
  [[nodiscard]] MENISCUS_INLINE static Index x_of(Index site) { return site; }

  /// False if the populations have been written from outside since the last step.
  [[nodiscard]] MENISCUS_INLINE bool has_stepped() const { return step_in_batch > 0; }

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
  Populations<Lattice, Index> steps;  // from a site to its neighbours
  bool odd = false;
  Instructions instructions = Instructions::of_build;
  int step_in_batch = 0;
  Array<DeviceSpan<Real**>, most_fields> fields;
  Sites sites;
  DeviceSpan<unsigned long long*> failure;
};

}  // namespace meniscus::detail
