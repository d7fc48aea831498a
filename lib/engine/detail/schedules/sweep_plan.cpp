#include <algorithm>
#include <limits>
#include <meniscus/engine/detail/schedules/rows_ahead.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

using Rows = std::vector<Index>;
constexpr int work_count = 4;
constexpr int collided = 0, finished = 1;  // as places in the order of `Work`

/// For each row, whether the last step has collided it ahead, and whether it has finished it.
using HeadStart = std::array<std::vector<bool>, 2>;

/// Divides the rows into at most one band per thread, keeping their order. All bands have about the
/// same cost.
std::vector<Rows> divide(const Rows& rows, const std::vector<Index>& costs, int threads) {
  // A band of fewer nodes takes less time to update than the threads take to synchronise.
  constexpr Index smallest_band = 1024;
  Index total = 0;
  for (const Index row : rows) total += costs[row];
  const Index most = std::min<Index>(threads, static_cast<Index>(rows.size()));
  const Index count = std::max<Index>(1, std::min(total / smallest_band, most));
  std::vector<Rows> bands(count);
  Index before = 0;
  for (const Index row : rows) {
    bands[(before + costs[row] / 2) * count / total].push_back(row);
    before += costs[row];
  }
  return bands;
}

/// Plans one step by playing it through. Whenever a band has done a work, it takes up all those
/// that have thereby become ready.
class StepPlanner {
 public:
  /// `may_go_ahead` and `head_start` may be empty. `margin` is that of `RowsAhead`.
  StepPlanner(const EngineSetup& setup, const RowGraph& graph, int threads,
              std::vector<bool> may_go_ahead, HeadStart head_start, Index margin)
      : setup_(setup),
        graph_(graph),
        threads_(threads),
        may_go_ahead_(std::move(may_go_ahead)),
        head_start_(std::move(head_start)),
        is_trimmed_(margin != 0),
        task_cost_(setup.storage == Storage::dense && setup.block.dimension() == 2 ? 256 : 1024),
        costs_(graph.costs()) {
    may_go_ahead_.resize(graph.size());
    for (std::vector<int>& bands : band_of_) bands.assign(graph.size(), never);
    for (const int work : {collided, finished}) {
      head_start_[work].resize(graph.size());
      for (Index row = 0; row < graph.size(); ++row) {
        if (!head_start_[work][row]) continue;
        if (!is_trimmed_) band_of_[work][row] = 0;
        if (work == collided) costs_[row] = is_trimmed_ ? 8 * margin : costs_[row] / 4 + 1;
      }
    }
  }

  StepPlan plan() {
    Rows border(graph_.size() - graph_.lines());
    for (std::size_t i = 0; i < border.size(); ++i) border[i] = graph_.lines() + Index(i);
    const Rows sent = sent_rows(border);
    const auto [early, late] = bands_of_sweep(sent);
    Rows all = graph_.inner_rows();
    all.insert(all.end(), border.begin(), border.end());
    // The elements of a braced list are evaluated in order.
    return {stage_of(collided, divide(border, costs_, threads_), false),
            stage_of(collided, early, true),
            stage_of(finished, divide(without(finished, sent), costs_, threads_), false),
            stage_of(collided, late, true),
            stage_of(finished, divide(without(finished, all), costs_, threads_), false)};
  }

  /// Returns what the planned step does of the next one.
  [[nodiscard]] HeadStart head_start_of_next() const {
    HeadStart next;
    for (const int work : {collided, finished}) {
      for (const int band : band_of_[2 + work]) next[work].push_back(band != never);
    }
    return next;
  }

 private:
  static constexpr int never = std::numeric_limits<int>::max();

  [[nodiscard]] Rows without(int work, const Rows& rows) const {
    Rows left;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(left),
                 [&](Index row) { return band_of_[work][row] == never; });
    return left;
  }

  /// Returns the rows that must be finished before the pseudopotential can be sent early.
  [[nodiscard]] Rows sent_rows(const Rows& border) const {
    if (!setup_.exchanges.sends_psi_early) return {};
    Rows rows;
    for (const Index site : sites_of(setup_.exchanges.nodes.sent)) {
      const Index line = setup_.block.row_of(setup_.block.node_at_site(site));
      if (costs_[line] > 0 && (rows.empty() || rows.back() != line)) rows.push_back(line);
    }
    rows.insert(rows.end(), border.begin(), border.end());
    return rows;
  }

  /// Returns the bands that collide while the populations travel, and while the pseudopotential
  /// does. The former hold what the sent rows wait for. They get two thirds of the work, because
  /// their messages are the longer ones.
  [[nodiscard]] std::array<std::vector<Rows>, 2> bands_of_sweep(const Rows& sent) const {
    std::vector<Rows> early = divide(without(collided, graph_.inner_rows()), costs_, threads_);
    if (sent.empty()) return {early, {}};
    std::vector<bool> is_awaited(graph_.size());
    for (const Index row : sent)
      graph_.for_each_around(row, [&](Index next) { is_awaited[next] = true; });
    std::vector<Rows> late;
    for (Rows& band : early) {
      const auto rest =
          std::stable_partition(band.begin() + static_cast<Index>(band.size()) * 2 / 3, band.end(),
                                [&](Index row) { return is_awaited[row]; });
      late.emplace_back(rest, band.end());
      band.erase(rest, band.end());
    }
    return {early, late};
  }

  Stage stage_of(int work, const std::vector<Rows>& bands, bool goes_on) {
    Stage stage;
    last_task_.fill(-1);
    first_band_of_stage_ = band_ + 1;
    for (const Rows& band : bands) {
      ++band_;
      Index cost = 0;
      for (const Index row : band) {
        take(work, row, goes_on);
        cost += costs_[row];
        if (cost < task_cost_) continue;
        add_tasks(stage);
        cost = 0;
      }
      add_tasks(stage);
      stage.band_starts.push_back(static_cast<Index>(stage.tasks.size()));
    }
    return stage;
  }

  void take(int work, Index row, bool goes_on) {
    band_of_[work][row] = band_;
    taken_[work].push_back(row);
    if (!goes_on || work + 1 == work_count) return;
    // Another band of the same stage may not have come so far.
    const auto has_had_it = [&](Index other) {
      return band_of_[work][other] == band_ || band_of_[work][other] < first_band_of_stage_;
    };
    graph_.for_each_around(row, [&](Index next) {
      // A border row waits for a message as well.
      const bool is_allowed = work == collided ? next < graph_.lines() : may_go_ahead_[next];
      if (is_allowed && band_of_[work + 1][next] == never && graph_.all_around(next, has_had_it))
        take(work + 1, next, true);
    });
  }

  /// Joins the rows that were taken into tasks, so that short rows share the cost of starting one.
  void add_tasks(Stage& stage) {
    const std::vector<Index>& starts = setup_.boundaries.row_starts;
    for (int work = 0; work < work_count; ++work) {
      std::sort(taken_[work].begin(), taken_[work].end());
      Index cost = task_cost_;
      for (const Index row : taken_[work]) {
        const auto first = static_cast<std::int32_t>(row);
        const Part part = part_of(work, row);
        if (cost >= task_cost_ || part != stage.tasks.back().part ||
            starts[row] != starts[stage.tasks.back().end_row]) {
          if (last_task_[work] >= stage.band_starts.back())
            stage.tasks[last_task_[work]].next_row = first;
          last_task_[work] = static_cast<Index>(stage.tasks.size());
          stage.tasks.push_back({first, first, first, static_cast<Work>(work), part});
          cost = 0;
        }
        stage.tasks.back().end_row = first + 1;
        cost += costs_[row];
      }
      taken_[work].clear();
    }
  }

  [[nodiscard]] Part part_of(int work, Index row) const {
    if (!is_trimmed_) return Part::whole;
    if (work > finished) return Part::inside;
    return head_start_[work][row] ? Part::outside : Part::whole;
  }

  const EngineSetup& setup_;
  const RowGraph& graph_;
  int threads_;
  std::vector<bool> may_go_ahead_;
  HeadStart head_start_;
  bool is_trimmed_;
  /// From this cost on, a task takes no further row. In two dimensions a row has its next work so
  /// soon that it can still be in the first-level cache, if the tasks are short.
  Index task_cost_;
  std::vector<Index> costs_;

  /// The bands of all stages are numbered from 1. This holds the one that does a work on a row.
  std::array<std::vector<int>, work_count> band_of_;
  int band_ = 0, first_band_of_stage_ = 1;
  std::array<Rows, work_count> taken_;
  std::array<Index, work_count> last_task_{};
};

}  // namespace

SweepPlan plan_sweep(const EngineSetup& setup, int threads) {
  const RowGraph graph(setup);
  if (graph.size() > std::numeric_limits<std::int32_t>::max())
    throw InputError("one rank's block has over 2e9 rows: use more ranks");
  std::optional<RowsAhead> ahead = find_rows_ahead(setup, graph);
  if (!ahead) return {StepPlanner(setup, graph, threads, {}, {}, 0).plan()};

  const Index margin = ahead->margin;
  StepPlanner first(setup, graph, threads, std::move(ahead->is_free), {}, margin);
  SweepPlan plan{first.plan()};
  plan.second = StepPlanner(setup, graph, threads, {}, first.head_start_of_next(), margin).plan();
  plan.halo_copies = std::move(ahead->halo_copies);
  if (margin == 0) return plan;
  // The windows hold whole packs, so that a node goes through the same code in either step.
  plan.collided = {margin, (setup.block.layout().nx / margin - 1) * margin};
  plan.finished = {plan.collided.first_x + margin, plan.collided.end_x - margin};
  return plan;
}

}  // namespace meniscus::detail
