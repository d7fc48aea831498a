#pragma once

#include <meniscus/engine/detail/sites/sparse_index.hpp>
#include <meniscus/support/detail/device.hpp>

// The two kinds of storage, as kernels see them. Each tells where an array holds a site's value.

namespace meniscus::detail {

/// A fluid node is a `border` node if it has a fluid neighbour on another rank, and otherwise an
/// `inner` node. Solid, halo and padding sites have the role `none`.
enum class Role : std::uint8_t { none = 0, inner = 1, border = 2 };

/// Every array holds every site.
struct DenseSites {
  static constexpr bool is_sparse = false;

  [[nodiscard]] MENISCUS_INLINE static Index place(int /*set*/, Index site) { return site; }
  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return roles(site) != Role::none;
  }

  DeviceSpan<const Role*> roles;
};

/// A run of fluid nodes in sparse storage. Its values are consecutive in every array, and so are
/// those of its neighbours in each direction. The places of its first node therefore serve for all.
template <class Lattice>
struct StoredRun {
  Index site;
  Place count;
  /// The place of each neighbour, in a field that lives there.
  Array<Place, Lattice::directions> neighbours;
  /// For even and for odd steps, the place of each population, counted from the start of the field.
  Array<Array<Place, Lattice::directions>, 2> populations;
};

/// Each array holds only the sites of its set; see `SparseIndex`.
template <class Lattice>
struct SparseSites {
  static constexpr bool is_sparse = true;

  [[nodiscard]] MENISCUS_INLINE Index place(int set, Index site) const {
    return word(set, site).place_of(site);
  }
  [[nodiscard]] MENISCUS_INLINE bool is_fluid_node(Index site) const {
    return word(0, site).holds(site);
  }
  [[nodiscard]] MENISCUS_INLINE const SiteWord& word(int set, Index site) const {
    return words(set, site >> SiteWord::shift);
  }

  DeviceSpan<const SiteWord**> words;
  /// These are in the order of `Boundaries::runs`.
  DeviceSpan<const StoredRun<Lattice>*> runs;
};

}  // namespace meniscus::detail
