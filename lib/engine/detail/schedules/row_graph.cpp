#include <algorithm>
#include <meniscus/engine/detail/schedules/row_graph.hpp>
#include <numeric>

namespace meniscus::detail {

RowGraph::RowGraph(const EngineSetup& setup)
    : costs_(setup.boundaries.row_starts.size() - 1),
      border_rows_(setup.block.layout().rows(), none),
      next_y_(neighbours_along(1, setup)),
      next_z_(neighbours_along(2, setup)) {
  constexpr Index cost_of_a_run = 8;
  const Boundaries& boundaries = setup.boundaries;
  for (Index row = 0; row < size(); ++row) {
    const Index first = boundaries.row_starts[row];
    for (Index run = first; run < boundaries.row_starts[row + 1]; ++run)
      costs_[row] += boundaries.runs[run].count + cost_of_a_run;
    if (row < lines()) continue;
    const Index line = setup.block.row_of(setup.block.node_at_site(boundaries.runs[first].site));
    border_rows_[line] = row;
    lines_of_border_rows_.push_back(line);
  }
  order_inner_rows(setup);
}

RowGraph::Neighbours RowGraph::neighbours_along(int axis, const EngineSetup& setup) {
  const Block& block = setup.block;
  Neighbours all(block.size()[axis], {none, none, none});
  for (Index i = 0; i < block.size()[axis]; ++i) {
    for (int side = 0; side < 3; ++side) {
      if (axis >= block.dimension() && side != 1) continue;
      Coordinates node = block.origin();
      node[axis] += i + side - 1;
      const auto inside = setup.grid.wrap(node);
      const Index place = inside ? (*inside)[axis] - block.origin()[axis] : none;
      if (place >= 0 && place < block.size()[axis]) all[i][side] = place;
    }
  }
  return all;
}

/// In three dimensions a row must wait for its neighbours in the next z plane. The planes are
/// therefore cut along y into tiles, so small that several fit in the cache of a core, and the
/// sweep goes through all z for one tile before the next.
void RowGraph::order_inner_rows(const EngineSetup& setup) {
  const Layout& layout = setup.block.layout();
  // Sparse storage gets larger tiles, since each jump to the next plane restarts its prefetching.
  const Index mean_cost = 1 + std::accumulate(costs_.begin(), costs_.end(), Index{0}) / lines();
  const Index rows_that_fit =
      setup.execution.storage == Storage::sparse ? 8000 / mean_cost : 3000 / layout.row_pitch;
  const Index tile = layout.nz == 1 ? layout.ny : std::max<Index>(4, rows_that_fit);
  for (Index first = 0; first < layout.ny; first += tile) {
    for (Index z = 0; z < layout.nz; ++z) {
      for (Index y = first; y < std::min(first + tile, layout.ny); ++y) {
        if (costs_[y + z * layout.ny] > 0) inner_rows_.push_back(y + z * layout.ny);
      }
    }
  }
}

}  // namespace meniscus::detail
