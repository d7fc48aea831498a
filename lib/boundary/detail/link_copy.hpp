#pragma once

#include <algorithm>
#include <meniscus/boundary/detail/boundary_kind.hpp>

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

}  // namespace meniscus::detail
