#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <meniscus/parallel/detail/decomposition.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

Index rounded_up(Index above, Index below) { return (above + below - 1) / below; }

/// Estimates the cost of the halo exchange relative to that of the update. It is proportional to
/// the number of a block's nodes that face another rank, divided by the number of all its nodes.
double exchange_cost(const Coordinates& size, const Coordinates& parts) {
  // Rows are contiguous along x. On a face normal to x every node is thus in a different cache
  // line, which makes it more expensive to pack.
  constexpr std::array<double, 3> cost_of_a_node{8, 1, 1};
  double cost = 0;
  for (std::size_t a = 0; a < 3; ++a) {
    if (parts[a] > 1) {
      cost += cost_of_a_node[a] * static_cast<double>(parts[a]) / static_cast<double>(size[a]);
    }
  }
  return cost;
}

/// Chooses the number of parts along each axis that minimises the cost of the exchange. The ranks
/// need not fill that grid of blocks, which a prime number of them could not. Some slabs or strips
/// then get one block fewer, and such a choice is counted as 20% more expensive.
Coordinates best_parts(const Grid& grid, Index ranks) {
  const Coordinates& size = grid.size();
  Coordinates best{};
  double least = HUGE_VAL;
  for (Index z = std::min(ranks, size[2]); z >= 1; --z) {
    for (Index x = 1; x <= std::min(rounded_up(ranks, z), size[0]); ++x) {
      const Coordinates parts{x, rounded_up(rounded_up(ranks, z), x), z};
      const double cost = exchange_cost(size, parts) * (x * parts[1] * z == ranks ? 1 : 1.2);
      if (parts[1] > size[1] || cost >= least) continue;
      best = parts;
      least = cost;
    }
  }
  if (least != HUGE_VAL) return best;
  throw InputError(fmt::format("a grid of {} nodes cannot be shared by {} ranks: use fewer",
                               size_text(grid.size(), grid.dimension()), ranks));
}

Coordinates checked_parts(const Grid& grid, Index ranks, const std::vector<Index>& blocks) {
  Coordinates parts{1, 1, 1};
  bool fit = static_cast<int>(blocks.size()) == grid.dimension();
  for (std::size_t a = 0; fit && a < blocks.size(); ++a) {
    parts[a] = blocks[a];
    fit = parts[a] >= 1 && parts[a] <= grid.size()[a];
  }
  if (fit && parts[0] * parts[1] * parts[2] == ranks) return parts;
  throw InputError(fmt::format(
      "the blocks {} do not suit {} rank{} and a grid of {} nodes: give a count for each axis, no "
      "larger than its number of nodes, so that the product of the counts is the number of ranks",
      fmt::join(blocks, " x "), ranks, ranks == 1 ? "" : "s",
      size_text(grid.size(), grid.dimension())));
}

}  // namespace

Decomposition::Decomposition(const Grid& grid, const std::vector<double>& weights,
                             const std::vector<Index>& blocks)
    : dimension_(grid.dimension()) {
  const auto ranks = static_cast<Index>(weights.size());
  parts_ = blocks.empty() ? best_parts(grid, ranks) : checked_parts(grid, ranks, blocks);
  cut(2, weights, {}, grid.size());
}

void Decomposition::cut(int axis, const std::vector<double>& weights, const Coordinates& origin,
                        const Coordinates& size) {
  if (axis < 0) {
    origins_.push_back(origin);
    sizes_.push_back(size);
    return;
  }
  const auto ranks = static_cast<Index>(weights.size());
  const Index parts = std::array{ranks, rounded_up(ranks, parts_[0]), parts_[2]}[axis];
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  Coordinates part_origin = origin;
  Coordinates part_size = size;
  for (Index part = 0, start = 0; part < parts; ++part) {
    const auto end_rank = weights.begin() + (part + 1) * ranks / parts;
    const double share = std::accumulate(weights.begin(), end_rank, 0.0) / total;
    const Index end = std::clamp<Index>(std::llround(share * static_cast<double>(size[axis])),
                                        start + 1, size[axis] - (parts - 1 - part));
    part_origin[axis] = origin[axis] + start;
    part_size[axis] = end - start;
    cut(axis - 1, {weights.begin() + part * ranks / parts, end_rank}, part_origin, part_size);
    start = end;
  }
}

int Decomposition::owner(const Coordinates& node) const {
  auto first = origins_.begin();
  auto end = origins_.end();
  for (std::size_t a = 3; a-- > 0;) {  // finds the slab, then the strip, then the block
    end = std::partition_point(first, end, [&](const Coordinates& o) { return o[a] <= node[a]; });
    const Index start = (*(end - 1))[a];
    first = std::partition_point(first, end, [&](const Coordinates& o) { return o[a] < start; });
  }
  return static_cast<int>(first - origins_.begin());
}

}  // namespace meniscus::detail
