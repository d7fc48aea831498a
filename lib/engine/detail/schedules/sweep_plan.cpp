#include <algorithm>
#include <array>
#include <limits>
#include <meniscus/engine/detail/schedules/rows_ahead.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

using RowNumbers = std::vector<Index>;

/// For each stage and row, whether the last step has done it ahead.
using HeadStart = std::vector<std::vector<bool>>;

/// Divides the rows into at most one band per thread, keeping their order. All bands have about the
/// same cost.
std::vector<RowNumbers> divide(const RowNumbers& rows, const std::vector<Index>& costs,
                               int threads) {
  // A band of fewer nodes takes less time to update than the threads take to synchronise.
  constexpr Index smallest_band = 1024;
  Index total = 0;
  for (const Index row : rows) total += costs[row];
  const Index most = std::min<Index>(threads, static_cast<Index>(rows.size()));
  const Index count = std::max<Index>(1, std::min(total / smallest_band, most));
  std::vector<RowNumbers> bands(count);
  Index before = 0;
  for (const Index row : rows) {
    bands[(before + costs[row] / 2) * count / total].push_back(row);
    before += costs[row];
  }
  return bands;
}

/// Plans one step by playing it through. A "work" is a stage of this step or, counting on, of the
/// next. Whenever a band has done one, it takes up all those that have thereby become ready.
class StepPlanner {
 public:
  /// `may_go_ahead` and `head_start` may be empty. `margin` is that of `RowsAhead`.
  StepPlanner(const EngineSetup& setup, const RowGraph& graph, int threads,
              std::vector<bool> may_go_ahead, HeadStart head_start, Index margin)
      : setup_(setup),
        graph_(graph),
        threads_(threads),
        stages_(static_cast<int>(setup.declaration.reads.size())),
        may_go_ahead_(std::move(may_go_ahead)),
        head_start_(std::move(head_start)),
        is_trimmed_(margin != 0),
        task_cost_(
            setup.execution.storage == Storage::dense && setup.block.dimension() == 2 ? 256 : 1024),
        costs_(graph.costs()),
        band_of_(std::size_t{2} * stages_, std::vector<int>(graph.size(), never)),
        taken_(band_of_.size()) {
    may_go_ahead_.resize(graph.size());
    head_start_.resize(stages_);
    for (int work = 0; work < stages_; ++work) {
      head_start_[work].resize(graph.size());
      for (Index row = 0; row < graph.size(); ++row) {
        if (!head_start_[work][row]) continue;
        if (!is_trimmed_) band_of_[work][row] = 0;
        if (work == 0) costs_[row] = is_trimmed_ ? 8 * margin : costs_[row] / 4 + 1;
      }
    }
  }

  std::vector<Bands> plan() {
    RowNumbers border(graph_.size() - graph_.lines());
    for (std::size_t i = 0; i < border.size(); ++i) border[i] = graph_.lines() + Index(i);
    const RowNumbers sent = sent_rows(border);
    const auto [early, late] = bands_of_sweep(sent);
    RowNumbers all = graph_.inner_rows();
    all.insert(all.end(), border.begin(), border.end());
    // The elements of a braced list are evaluated in order.
    std::vector<Bands> rounds{
        round_of(0, divide(border, costs_, threads_), false), round_of(0, early, true),
        round_of(1, divide(without(1, sent), costs_, threads_), false), round_of(0, late, true)};
    for (int work = 1; work < stages_; ++work)
      rounds.push_back(round_of(work, divide(without(work, all), costs_, threads_), false));
    return rounds;
  }

  /// Returns what the planned step does of the next one.
  [[nodiscard]] HeadStart head_start_of_next() const {
    HeadStart next(stages_);
    for (int work = 0; work < stages_; ++work) {
      for (const int band : band_of_[stages_ + work]) next[work].push_back(band != never);
    }
    return next;
  }

 private:
  static constexpr int never = std::numeric_limits<int>::max();

  [[nodiscard]] RowNumbers without(int work, const RowNumbers& rows) const {
    RowNumbers left;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(left),
                 [&](Index row) { return band_of_[work][row] == never; });
    return left;
  }

  /// Returns the rows that must be finished before their values can be sent early.
  [[nodiscard]] RowNumbers sent_rows(const RowNumbers& border) const {
    if (!setup_.exchanges.sends_early) return {};
    RowNumbers rows;
    for (const Index site : sites_of(setup_.exchanges.nodes.sent)) {
      const Index line = setup_.block.row_of(setup_.block.node_at_site(site));
      if (costs_[line] > 0 && (rows.empty() || rows.back() != line)) rows.push_back(line);
    }
    rows.insert(rows.end(), border.begin(), border.end());
    return rows;
  }

  /// Returns the bands that do the first stage while the populations travel, and while the values
  /// that are sent early do. The former hold what the sent rows wait for. They get two thirds of
  /// the work, because their messages are the longer ones.
  [[nodiscard]] std::array<std::vector<RowNumbers>, 2> bands_of_sweep(
      const RowNumbers& sent) const {
    std::vector<RowNumbers> early = divide(without(0, graph_.inner_rows()), costs_, threads_);
    if (sent.empty()) return {early, {}};
    std::vector<bool> is_awaited(graph_.size());
    for (const Index row : sent)
      graph_.for_each_around(row, [&](Index next) { is_awaited[next] = true; });
    std::vector<RowNumbers> late;
    for (RowNumbers& band : early) {
      const auto rest =
          std::stable_partition(band.begin() + static_cast<Index>(band.size()) * 2 / 3, band.end(),
                                [&](Index row) { return is_awaited[row]; });
      late.emplace_back(rest, band.end());
      band.erase(rest, band.end());
    }
    return {early, late};
  }

  Bands round_of(int work, const std::vector<RowNumbers>& bands, bool goes_on) {
    Bands round;
    last_task_.assign(taken_.size(), -1);
    first_band_of_round_ = band_ + 1;
    for (const RowNumbers& band : bands) {
      ++band_;
      Index cost = 0;
      for (const Index row : band) {
        take(work, row, goes_on);
        cost += costs_[row];
        if (cost < task_cost_) continue;
        add_tasks(round);
        cost = 0;
      }
      add_tasks(round);
      round.starts.push_back(static_cast<Index>(round.tasks.size()));
    }
    return round;
  }

  void take(int work, Index row, bool goes_on) {
    band_of_[work][row] = band_;
    taken_[work].push_back(row);
    if (!goes_on || work + 1 == 2 * stages_) return;
    // Another band of the same round may not have come so far.
    const auto has_had_it = [&](Index other) {
      return band_of_[work][other] == band_ || band_of_[work][other] < first_band_of_round_;
    };
    graph_.for_each_around(row, [&](Index next) {
      // A border row waits for a message as well.
      const bool is_allowed = work + 1 < stages_ ? next < graph_.lines() : may_go_ahead_[next];
      if (is_allowed && band_of_[work + 1][next] == never && graph_.all_around(next, has_had_it))
        take(work + 1, next, true);
    });
  }

  /// Joins the rows that were taken into tasks, so that short rows share the cost of starting one.
  void add_tasks(Bands& round) {
    const std::vector<Index>& starts = setup_.boundaries.row_starts;
    for (int work = 0; work < 2 * stages_; ++work) {
      std::sort(taken_[work].begin(), taken_[work].end());
      Index cost = task_cost_;
      for (const Index row : taken_[work]) {
        const auto first = static_cast<std::int32_t>(row);
        const Part part = part_of(work, row);
        if (cost >= task_cost_ || part != round.tasks.back().part ||
            starts[row] != starts[round.tasks.back().end_row]) {
          if (last_task_[work] >= round.starts.back())
            round.tasks[last_task_[work]].next_row = first;
          last_task_[work] = static_cast<Index>(round.tasks.size());
          round.tasks.push_back({first, first, first, static_cast<std::uint8_t>(work % stages_),
                                 work >= stages_, part});
          cost = 0;
        }
        round.tasks.back().end_row = first + 1;
        cost += costs_[row];
      }
      taken_[work].clear();
    }
  }

  [[nodiscard]] Part part_of(int work, Index row) const {
    if (!is_trimmed_) return Part::whole;
    if (work >= stages_) return Part::inside;
    return head_start_[work][row] ? Part::outside : Part::whole;
  }

  const EngineSetup& setup_;
  const RowGraph& graph_;
  int threads_, stages_;
  std::vector<bool> may_go_ahead_;
  HeadStart head_start_;
  bool is_trimmed_;
  /// From this cost on, a task takes no further row. In two dimensions a row has its next work so
  /// soon that it can still be in the first-level cache, if the tasks are short.
  Index task_cost_;
  std::vector<Index> costs_;

  /// The bands of all rounds are numbered from 1. This holds the one that does a work on a row.
  std::vector<std::vector<int>> band_of_;
  int band_ = 0, first_band_of_round_ = 1;
  std::vector<RowNumbers> taken_;
  std::vector<Index> last_task_;
};

}  // namespace

SweepPlan plan_sweep(const EngineSetup& setup, int threads) {
  const RowGraph graph(setup);
  if (graph.size() > std::numeric_limits<std::int32_t>::max())
    throw InputError("one rank's block has over 2e9 rows: use more ranks");
  std::optional<RowsAhead> ahead = find_rows_ahead(setup, graph);
  const Index margin = ahead ? ahead->margin : 0;
  StepPlanner first(setup, graph, threads, ahead ? std::move(ahead->is_free) : std::vector<bool>{},
                    {}, margin);
  SweepPlan plan{first.plan()};
  if (ahead)
    plan.second = StepPlanner(setup, graph, threads, {}, first.head_start_of_next(), margin).plan();
  plan.reads_halo_ahead = margin == 0;
  // The windows hold whole packs, so that a node goes through the same code in either step.
  const Index end = margin == 0 ? 0 : setup.block.layout().nx / margin * margin;
  for (Index inset = margin; plan.windows.size() < setup.declaration.reads.size(); inset += margin)
    plan.windows.push_back({inset, end - inset});
  return plan;
}

}  // namespace meniscus::detail
