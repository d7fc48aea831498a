#include <algorithm>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <numeric>
#include <utility>

namespace meniscus::detail {
namespace {

// The smallest cost, in nodes, for which a band gets its own thread. A smaller band takes less time
// to update than the threads take to synchronise.
constexpr Index smallest_band = 1024;

/// Estimates the cost of updating each row, in units of one node update. Every run (a stretch of
/// consecutive fluid nodes) adds a fixed overhead.
std::vector<Index> row_costs(const Boundaries& boundaries) {
  constexpr Index cost_of_a_run = 8;
  std::vector<Index> costs(boundaries.row_starts.size() - 1);
  for (std::size_t row = 0; row < costs.size(); ++row) {
    for (Index run = boundaries.row_starts[row]; run < boundaries.row_starts[row + 1]; ++run) {
      costs[row] += boundaries.runs[run].count + cost_of_a_run;
    }
  }
  return costs;
}

/// Divides the rows into at most one band per thread, keeping their order. All bands have about the
/// same cost.
std::vector<std::vector<Index>> divide(const std::vector<Index>& rows,
                                       const std::vector<Index>& costs, int threads) {
  Index total = 0;
  for (const Index row : rows) total += costs[row];
  const Index most = std::min<Index>(threads, static_cast<Index>(rows.size()));
  const Index count = std::max<Index>(1, std::min(total / smallest_band, most));
  std::vector<std::vector<Index>> bands(count);
  Index before = 0;
  for (const Index row : rows) {
    bands[(before + costs[row] / 2) * count / total].push_back(row);
    before += costs[row];
  }
  return bands;
}

std::vector<Index> neighbouring_rows(const EngineSetup& setup, Index row) {
  const Block& block = setup.block;
  const Coordinates first = block.node_numbered(row * block.size()[0]);
  std::vector<Index> rows;
  for (int direction = 0; direction < direction_count(block.dimension()); ++direction) {
    Coordinates next = neighbour(block.dimension(), first, direction);
    next[0] = first[0];
    auto inside = setup.grid.wrap(next);
    if (!inside) continue;
    (*inside)[0] = first[0];  // undoes the offset of a shifted periodic boundary
    if (block.owns(*inside)) rows.push_back(block.row_of(*inside));
  }
  return rows;
}

/// Returns the rows that contain fluid, without the border rows, in the order of the sweep. In
/// three dimensions a row can be finished only after its neighbours in the next z plane have been
/// collided. The planes are therefore cut along y into tiles, so small that several fit in the
/// private cache of a core, and the sweep goes through all z for one tile before the next.
std::vector<Index> rows_in_order(const EngineSetup& setup, const std::vector<Index>& costs) {
  const Layout& layout = setup.block.layout();
  // Sparse storage gets larger tiles, since each jump to the next plane restarts its prefetching.
  const Index mean_cost = 1 + std::accumulate(costs.begin(), costs.end(), Index{0}) / layout.rows();
  const Index rows_that_fit =
      setup.storage == Storage::sparse ? 8000 / mean_cost : 1800 / layout.row_pitch;
  const Index tile = layout.nz == 1 ? layout.ny : std::max<Index>(4, rows_that_fit);
  std::vector<Index> rows;
  for (Index first = 0; first < layout.ny; first += tile) {
    for (Index z = 0; z < layout.nz; ++z) {
      for (Index y = first; y < std::min(first + tile, layout.ny); ++y) {
        if (costs[y + z * layout.ny] > 0) rows.push_back(y + z * layout.ny);
      }
    }
  }
  return rows;
}

/// Joins rows into tasks, so that short rows share the cost of starting one.
class StageBuilder {
 public:
  StageBuilder(const EngineSetup& setup, const std::vector<Index>& costs)
      : row_starts_(setup.boundaries.row_starts),
        costs_(costs),
        task_cost_(setup.storage == Storage::sparse ? 1024 : 256) {}

  [[nodiscard]] Index task_cost() const { return task_cost_; }

  void add(const std::vector<Index>& rows, bool finishes) {
    Index cost = task_cost_;
    for (const Index row : rows) {
      if (cost >= task_cost_ || row < stage_.tasks.back().end_row ||
          row_starts_[row] != row_starts_[stage_.tasks.back().end_row]) {
        stage_.tasks.push_back({row, row, finishes});
        cost = 0;
      }
      stage_.tasks.back().end_row = row + 1;
      cost += costs_[row];
    }
  }
  void end_band() { stage_.band_starts.push_back(static_cast<Index>(stage_.tasks.size())); }

  /// Makes a stage that either collides or finishes all given rows. These tasks are independent.
  Stage of_bands(const std::vector<std::vector<Index>>& bands, bool finishes) && {
    for (const std::vector<Index>& band : bands) {
      add(band, finishes);
      end_band();
    }
    return std::move(stage_);
  }
  Stage stage() && { return std::move(stage_); }

 private:
  const std::vector<Index>& row_starts_;
  const std::vector<Index>& costs_;
  Index task_cost_;  // from which a task takes no further row
  Stage stage_{{}, {0}};
};

}  // namespace

SweepPlan plan_sweep(const EngineSetup& setup, int threads) {
  const std::vector<Index> costs = row_costs(setup.boundaries);
  const std::vector<Index> rows = rows_in_order(setup, costs);
  std::vector<Index> edges(costs.size() - setup.block.layout().rows());
  std::iota(edges.begin(), edges.end(), setup.block.layout().rows());

  SweepPlan plan{StageBuilder(setup, costs).of_bands(divide(edges, costs, threads), false)};
  StageBuilder sweep(setup, costs);
  // The position of each row within the current band, or -1 if the row is not in that band.
  std::vector<Index> turn(costs.size(), -1);
  for (const std::vector<Index>& band : divide(rows, costs, threads)) {
    for (std::size_t i = 0; i < band.size(); ++i) turn[band[i]] = static_cast<Index>(i);
    std::vector<std::vector<Index>> ready_after(band.size());
    for (const Index row : band) {
      Index last = 0;
      bool all_in_band = true;
      for (const Index next : neighbouring_rows(setup, row)) {
        all_in_band = all_in_band && (turn[next] >= 0 || costs[next] == 0);
        last = std::max(last, turn[next]);
      }
      (all_in_band ? ready_after[last] : edges).push_back(row);
    }
    std::vector<Index> collided, ready;
    Index cost = 0;
    for (std::size_t i = 0; i < band.size(); ++i) {
      collided.push_back(band[i]);
      ready.insert(ready.end(), ready_after[i].begin(), ready_after[i].end());
      turn[band[i]] = -1;
      cost += costs[band[i]];
      if (cost < sweep.task_cost() && i + 1 < band.size()) continue;
      std::sort(ready.begin(), ready.end());
      sweep.add(std::exchange(collided, {}), false);
      sweep.add(std::exchange(ready, {}), true);
      cost = 0;
    }
    sweep.end_band();
  }
  plan.sweep = std::move(sweep).stage();
  plan.edges = StageBuilder(setup, costs).of_bands(divide(edges, costs, threads), true);
  return plan;
}

}  // namespace meniscus::detail
