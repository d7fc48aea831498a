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
  /// The population that arrives at a site in a direction.
  struct Source {
    int direction;
    Index site;
  };

  /// `source_of(copy, direction)` returns the `Source` for the copy's first node.
  template <class SourceOf>
  DeviceLinkCopies(const std::string& name, const RowList<LinkCopy>& list, RuleSetup& setup,
                   const SourceOf& source_of) {
    if (!setup.place_of_population) {
      const DeviceRowList<LinkCopy> copies(name, list, setup);
      records = copies.records;
      starts = copies.starts;
      return;
    }
    const auto placed_for = [&](bool is_odd) {
      RowList<Placed> links;
      list.for_each([&](Index row, const LinkCopy& copy) {
        for (int i = 1; i < direction_count(setup.dimension); ++i) {
          if (!contains(copy.directions, i)) continue;
          const Source source = source_of(copy, i);
          for (Index n = 0; n < copy.count; ++n) {
            links.add(row, {setup.place_of_population(i, copy.site + n, is_odd),
                            setup.place_of_population(source.direction, source.site + n, is_odd)});
          }
        }
      });
      return links;
    };
    const DeviceRowList<Placed> of_even_steps(name, placed_for(false), setup);
    even = of_even_steps.records;
    starts = of_even_steps.starts;
    odd = setup.upload(name + "_odd", placed_for(true).records);
  }

  [[nodiscard]] Index size() const { return length_of(records) + length_of(even); }

  template <class State>
  MENISCUS_INLINE void copy_placed(Index k, const State& state) const {
    const Placed& link = state.odd ? odd(k) : even(k);
    prefetch_after(&link);
    state.population_at(link.to) = state.population_at(link.from);
  }

  DeviceSpan<const LinkCopy*> records;
  DeviceSpan<const Placed*> even, odd;
  DeviceSpan<const Index*> starts;
};

}  // namespace meniscus::detail
