#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/shape_index.hpp>
#include <meniscus/solver/detail/fluid_shares.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

/// Returns the fluid nodes in each layer of a block across an axis. In a large block they are
/// estimated from a sample, whose error is far below that of cutting between whole layers.
std::vector<double> fluid_in_layers(const CheckedProblem& checked, const Block& block,
                                    std::size_t axis) {
  constexpr Index most_samples = 1 << 20;
  const std::vector<Solid>& solids = checked.problem().solids;
  const ShapeIndex index(checked.grid(), &block, shapes_of(solids), 0);
  const auto is_fluid = [&](const Vector& position) {
    const std::vector<int>& near = index.near(position);
    return std::all_of(near.begin(), near.end(), [&](int i) {
      return distance_within(checked.grid(), solids[i].shape, position, 0) > 0;
    });
  };
  const Coordinates& size = block.size();
  const std::size_t fast = axis == 0 ? 1 : 0;
  const std::size_t slow = axis == 2 ? 1 : 2;
  const Index nodes = size[fast] * size[slow];
  const Index probes = std::clamp<Index>(most_samples / size[axis], 1, nodes);
  std::vector<double> fluid(size[axis]);
  for_each_range(size[axis], index.is_thread_safe(), [&](Index first, Index end) {
    for (Index layer = first; layer < end; ++layer) {
      for (Index i = 0; i < probes; ++i) {
        // One random node stands for each run of nodes, so that no regular pattern is missed.
        const Index start = i * nodes / probes;
        const Index stop = (i + 1) * nodes / probes;
        const auto run = static_cast<double>(stop - start);
        const Index chosen = start + static_cast<Index>(run * random_at({i, layer}, 0));
        Coordinates node = block.origin();
        node[axis] += layer;
        node[fast] += chosen % size[fast];
        node[slow] += chosen / size[fast];
        if (is_fluid(position_of(node))) fluid[layer] += run;
      }
    }
  });
  return fluid;
}

/// Returns the cut from `least` to `most` that has the nearest to `wanted` fluid nodes below it.
/// Among equals it takes the nearest to `present`.
Index best_cut(const std::vector<double>& below, double wanted, Index least, Index most,
               Index present) {
  const auto fault = [&](Index cut) {
    return std::pair{std::round(16 * std::abs(below[cut] - wanted)), std::abs(cut - present)};
  };
  Index best = least;
  for (Index cut = least; cut <= most; ++cut) {
    if (fault(cut) < fault(best)) best = cut;
  }
  return best;
}

/// Returns where the runs of ranks begin whose blocks agree along the axes from `axis` to z, and
/// then the number of ranks. These runs are the slabs for z, and the strips for y.
std::vector<int> runs_of(const Decomposition& cuts, int ranks, std::size_t axis) {
  std::vector<int> starts{0};
  for (int rank = 1; rank < ranks; ++rank) {
    const Coordinates& origin = cuts.origin(rank);
    if (!std::equal(origin.begin() + axis, origin.end(), cuts.origin(rank - 1).begin() + axis))
      starts.push_back(rank);
  }
  starts.push_back(ranks);
  return starts;
}

/// Changes `volumes`, the shares that gave `cuts`, so that the cuts across an axis divide the
/// fluid.
void move_cuts(const Ranks& ranks, const CheckedProblem& checked, const Decomposition& cuts,
               std::size_t axis, const std::vector<double>& weights, std::vector<double>& volumes) {
  // Each whole is cut into parts: the grid into slabs, a slab into strips, or a strip into blocks.
  const std::vector<int> wholes = runs_of(cuts, ranks.count(), axis + 1);
  const std::vector<int> parts = runs_of(cuts, ranks.count(), axis);
  if (parts == wholes) return;
  const Index length = checked.grid().size()[axis];
  const Block block(cuts.dimension(), cuts.origin(ranks.own()), cuts.size(ranks.own()), 1);
  const std::vector<double> own = fluid_in_layers(checked, block, axis);
  std::vector<double> fluid((wholes.size() - 1) * length);
  const Index own_whole =
      std::upper_bound(wholes.begin(), wholes.end(), ranks.own()) - wholes.begin() - 1;
  std::copy(own.begin(), own.end(), &fluid[own_whole * length + block.origin()[axis]]);
  fluid = ranks.sums(std::move(fluid));  // whole numbers, so every rank gets the same bits

  const auto sum = [](const std::vector<double>& values, int first, int end) {
    return std::accumulate(values.begin() + first, values.begin() + end, 0.0);
  };
  auto part = parts.begin();
  for (std::size_t w = 0; w + 1 < wholes.size(); ++w) {
    std::vector<double> below(length + 1);
    const auto layers = fluid.begin() + static_cast<Index>(w) * length;
    std::partial_sum(layers, layers + length, below.begin() + 1);
    const auto end_part = std::find(part, parts.end(), wholes[w + 1]);
    const double weight = sum(weights, wholes[w], wholes[w + 1]);
    const double volume = sum(volumes, wholes[w], wholes[w + 1]);
    for (Index start = 0; part != end_part; ++part) {
      const Index later = end_part - part - 1;
      const double wanted = below.back() * sum(weights, wholes[w], part[1]) / weight;
      const Index end = later == 0 ? length
                                   : best_cut(below, wanted, start + 1, length - later,
                                              cuts.origin(part[1])[axis]);
      const double share = static_cast<double>(end - start) / static_cast<double>(length);
      const double factor = share * volume / sum(volumes, part[0], part[1]);
      for (int rank = part[0]; rank < part[1]; ++rank) volumes[rank] *= factor;
      start = end;
    }
  }
}

}  // namespace

Decomposition sharing_the_fluid(const Ranks& ranks, const CheckedProblem& checked,
                                const std::vector<double>& weights,
                                const std::vector<Index>& blocks) {
  const Grid& grid = checked.grid();
  Decomposition cuts(grid, weights, blocks);
  // A grid that no rank can hold is refused later, and must not take long here.
  const Index longest = *std::max_element(grid.size().begin(), grid.size().end());
  const bool is_absurd = grid.nodes() / ranks.count() > Index{1} << 33 || longest > 1 << 24;
  if (checked.problem().solids.empty() || is_absurd) return cuts;
  std::vector<double> volumes = weights;
  for (std::size_t axis = 3; axis-- > 0;) {
    move_cuts(ranks, checked, cuts, axis, weights, volumes);
    cuts = {grid, volumes, blocks};
  }
  return cuts;
}

}  // namespace meniscus::detail
