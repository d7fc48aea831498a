#pragma once

#include <algorithm>
#include <meniscus/domain/detail/block.hpp>
#include <vector>

namespace meniscus::detail {

/// Tells which rows of a block hold a marked node, and how far from the row's ends.
class RowDepths {
 public:
  RowDepths() = default;
  explicit RowDepths(const Block& block)
      : origin_(block.origin()), size_(block.size()), depths_(block.layout().rows(), -1) {}

  /// A node of the halo counts as the nearest node of the block.
  void mark(const Coordinates& node) {
    Coordinates at;
    for (std::size_t a = 0; a < 3; ++a)
      at[a] = std::clamp<Index>(node[a] - origin_[a], 0, size_[a] - 1);
    Index& depth = depths_[at[1] + at[2] * size_[1]];
    depth = std::max(depth, std::min(at[0], size_[0] - 1 - at[0]));
  }

  /// Tells whether a row has a mark at this distance from its nearer end, or at a greater one.
  [[nodiscard]] bool reaches(Index row, Index depth) const { return depths_[row] >= depth; }

 private:
  Coordinates origin_{}, size_{};
  std::vector<Index> depths_;
};

}  // namespace meniscus::detail
