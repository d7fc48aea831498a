#pragma once

#include <algorithm>
#include <array>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

/// The nodes from `first` to just before `end`.
struct NodeBox {
  [[nodiscard]] Vector sides() const { return difference(position_of(end), position_of(first)); }
  /// Returns the way from the first node to the last.
  [[nodiscard]] Vector diagonal() const { return difference(sides(), {1, 1, 1}); }
  [[nodiscard]] Vector center() const { return moved(position_of(first), diagonal(), 0.5); }
  [[nodiscard]] bool is_one_node() const { return diagonal() == Vector{}; }
  [[nodiscard]] std::size_t longest_axis() const {
    const Vector lengths = sides();
    return std::max_element(lengths.begin(), lengths.end()) - lengths.begin();
  }
  [[nodiscard]] std::array<NodeBox, 2> halves() const {
    const std::size_t axis = longest_axis();
    std::array<NodeBox, 2> halves{*this, *this};
    halves[0].end[axis] = halves[1].first[axis] = (first[axis] + end[axis]) / 2;
    return halves;
  }

  Coordinates first, end;
};

/// Returns whether `is_found(node)` holds for a node of a box. The box is halved again and again,
/// and a part for which `may_hold(part)` is false is left out, even if it is one node.
template <class MayHold, class IsFound>
bool search_by_halving(const NodeBox& box, const MayHold& may_hold, const IsFound& is_found) {
  if (!may_hold(box)) return false;
  if (box.is_one_node()) return is_found(box.first);
  const auto [lower, upper] = box.halves();
  return search_by_halving(lower, may_hold, is_found) ||
         search_by_halving(upper, may_hold, is_found);
}

}  // namespace meniscus::detail
