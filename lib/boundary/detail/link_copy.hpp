#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/boundary_rule.hpp>

namespace meniscus::detail {

/// A record for rules that only copy populations. It covers `count` consecutive nodes of a row.
struct LinkCopy {
  Index site;
  /// From a node's site to where its populations are copied from, if the rule needs that.
  Index offset;
  Directions directions;
  std::int32_t count;
};

/// Adds the copy for one node. If the previous node has the same copy, that record is extended.
inline void add_link_copy(RowList<LinkCopy>& list, Index row, const LinkCopy& copy,
                          int longest_copy) {
  constexpr Index most_copies_of_two_nodes = 16;
  const auto end = static_cast<Index>(list.records.size());
  const Index oldest = std::max(list.open_row(row), end - most_copies_of_two_nodes);
  for (Index i = end - 1; i >= oldest; --i) {
    LinkCopy& earlier = list.records[i];
    if (earlier.site + earlier.count == copy.site && earlier.offset == copy.offset &&
        earlier.directions == copy.directions && earlier.count < longest_copy) {
      ++earlier.count;
      return;
    }
  }
  list.add(row, copy);
}

/// The copies of a rule on the device. With sparse storage, where few copies cover several nodes,
/// each link instead gets a record with the places of its two populations, and so needs no branch.
struct DeviceLinkCopies {
  struct Placed {
    std::uint32_t to, from;
  };

  [[nodiscard]] Index size() const { return length_of(records) + length_of(even); }

  DeviceSpan<const LinkCopy*> records;
  DeviceSpan<const Placed*> even, odd;
  DeviceSpan<const Index*> starts;
};

/// Gives a node the population that it has just sent the opposite way if it `Bounces`, and
/// otherwise the one that has arrived at the copy's offset.
template <bool Bounces>
struct LinkCopyRule : BoundaryRule {
  using Placed = DeviceLinkCopies::Placed;
  static constexpr bool completes_links = true;

  template <class Kind>
  LinkCopyRule(const Kind& found, RuleSetup& setup) {
    const std::string name = Bounces ? "bounce_back" : "periodic_links";
    if (!setup.place_of_population) {
      const DeviceRowList<LinkCopy> copies(name, found.links(), setup);
      list = {copies.records, {}, {}, copies.starts};
      return;
    }
    const DeviceRowList<Placed> even(name, placed(found.links(), setup, false), setup);
    list = {{},
            even.records,
            setup.upload(name + "_odd", placed(found.links(), setup, true).records),
            even.starts};
  }

  static RowList<Placed> placed(const RowList<LinkCopy>& copies, const RuleSetup& setup,
                                bool is_odd) {
    RowList<Placed> links;
    copies.for_each([&](Index row, const LinkCopy& copy) {
      for (int i = 1; i < direction_count(setup.dimension); ++i) {
        if (!contains(copy.directions, i)) continue;
        const Index offset = Bounces ? -setup.layout.step(setup.dimension, i) : copy.offset;
        for (Index site = copy.site; site < copy.site + copy.count; ++site) {
          links.add(row,
                    {setup.place_of_population(i, site, is_odd),
                     setup.place_of_population(Bounces ? opposite(i) : i, site + offset, is_odd)});
        }
      }
    });
    return links;
  }

  template <class State>
  MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state) const {
    if constexpr (State::Sites::is_sparse) {
      const Placed& link = state.odd ? list.odd(k) : list.even(k);
      prefetch_after(&link);
      state.population_at(link.to) = state.population_at(link.from);
    } else {
      const LinkCopy copy = list.records(k);
      MENISCUS_UNROLL
      for (int i = 1; i < State::Lattice::directions; ++i) {
        if (!contains(copy.directions, i)) continue;
        // Most records have one node, which should not pay for starting a vector loop.
        copy_at(state, i, copy.site, copy.offset);
        for (Index site = copy.site + 1; site < copy.site + copy.count; ++site)
          copy_at(state, i, site, copy.offset);
      }
    }
  }
  template <class State>
  MENISCUS_INLINE static void copy_at(const State& state, int i, Index site, Index offset) {
    state.population(i, site) =
        Bounces ? state.departed_against(i, site) : state.population(i, site + offset);
  }

  DeviceLinkCopies list;
};

}  // namespace meniscus::detail
