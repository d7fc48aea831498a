#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/engine/detail/kernel.hpp>
#include <meniscus/engine/detail/schedules/sweep_plan.hpp>
#include <meniscus/engine/detail/sites/dense_nodes.hpp>

// The inner loops of the fused schedule are never inlined. Their addresses then stay in registers,
// and a resumed run rounds exactly as an unbroken one does. They are static and call nothing, so
// that they can be compiled for several `Instructions`.
#define MENISCUS_INNER_LOOP static __attribute__((noinline, flatten))

namespace meniscus::detail {

/// See `Boundaries`.
struct DeviceRows {
  DeviceSpan<const Index*> starts;
  DeviceSpan<const Run*> runs;
};

template <class State>
struct Rows;
template <class Kernel, class State, class... Members>
MENISCUS_INNER_LOOP void sweep_packs(const Rows<State>& rows, const Members&... members);
template <class State, class Pass, class Rule>
MENISCUS_INNER_LOOP void sweep_records(const Rows<State>& rows, const Pass& pass,
                                       const DeviceSpan<const Index*>& starts, const Rule& rule);

/// The nodes of one task of the fused schedule. A stage works on them as it does on a `NodeSet`.
template <class StateType>
struct Rows {
  using State = StateType;
  static constexpr bool are_rows = true;

  /// Makes a kernel from its members, and applies it to the nodes.
  template <class Kernel, class... Members>
  MENISCUS_INLINE void for_each(const Members&... members) const {
    sweep_packs<Kernel>(*this, members...);
  }
  /// Applies a rule's pass to those of its records that are listed under these rows.
  template <class Pass, class Record, class Rule>
  MENISCUS_INLINE void for_each_record(const Pass& pass, const DeviceRowList<Record>& list,
                                       const Rule& rule) const {
    if (list.starts.size() != 0) sweep_records(*this, pass, list.starts, rule);
  }

  /// Calls `visit(piece, next_site)`, where `next_site` is where the work is likely to go on. It
  /// does so in one place, so that a large `visit` is compiled once.
  template <class Visit>
  MENISCUS_INLINE void for_each_piece(const Visit& visit) const {
    const Index end = rows.starts(task.end_row);
    bool is_beyond_window = false;
    for (Index k = rows.starts(task.first_row); k < end;) {
      Run piece = rows.runs(k);
      Index next_site = rows.runs(k + 1 < end ? k + 1 : rows.starts(task.next_row)).site;
      if (task.part == Part::inside) piece = within_window(piece);
      if (task.part == Part::outside) {
        const Run inside = within_window(piece);
        const Index beyond = inside.site + inside.count;
        piece = is_beyond_window ? Run{beyond, piece.site + piece.count - beyond}
                                 : Run{piece.site, inside.site - piece.site};
        if (!is_beyond_window) next_site = beyond;
        is_beyond_window = !is_beyond_window;
      }
      if (!is_beyond_window) ++k;
      if (piece.count > 0) visit(piece, next_site);
    }
  }

  [[nodiscard]] MENISCUS_INLINE Run within_window(const Run run) const {
    const Index end = run.site + run.count;
    const Index row_site = run.site - (run.site - state.layout.first_site) % state.layout.row_pitch;
    const Index from = lesser(greater(row_site + window.first_x, run.site), end);
    return {from, lesser(greater(row_site + window.end_x, from), end) - from};
  }

  const State& state;
  const DeviceRows& rows;
  RowTask task;
  Window window;
};

/// Calls `visit(site, lanes)` on the aligned packs that cover a run, with `Wide` lanes where they
/// fit.
template <class Real, class Wide, class Visit>
MENISCUS_INLINE void for_each_pack_of(const Run run, const Visit& visit) {
  constexpr Index width = AllLanes<Real>::width;
  const Index end = run.site + run.count;
  Index site = run.site / width * width;
  while (site < end) {
    if (site < run.site || site + width > end) {
      const Index first_lane = site < run.site ? run.site - site : 0;
      const Index end_lane = site + width > end ? end - site : width;
      visit(site,
            SomeLanes<Real>::between(static_cast<int>(first_lane), static_cast<int>(end_lane)));
      site += width;
    }
    if constexpr (Wide::width > width)
      for (; site + Wide::width <= end; site += Wide::width) visit(site, Wide{});
    for (; site + width <= end; site += width) visit(site, AllLanes<Real>{});
  }
}

/// Calls `visit(nodes, site, lanes)` on packs that cover the rows, in dense storage.
template <class Kernel, class State, class Visit>
MENISCUS_INLINE void for_each_dense_pack(const Rows<State>& rows, const Visit& visit) {
  using Real = typename State::Real;
  DenseNodes<State> nodes(rows.state);
  rows.for_each_piece([&](const Run piece, Index next_site) __attribute__((always_inline)) {
    // Streaming and the boundary rules reach into the cache line beyond the run.
    const Index end = piece.site + piece.count;
    nodes.end_of_run = end + Index{64 / sizeof(Real)};
    nodes.gap_to_next_run = next_site - nodes.end_of_run;
    for_each_pack_of<Real, typename Kernel::template Lanes<Real>>(
        piece, [&](Index site, auto lanes)
                   __attribute__((always_inline)) { visit(nodes, site, lanes); });
    if constexpr (Kernel::prefetches) {
      MENISCUS_UNROLL
      for (int third = 0; third < 3; ++third) Kernel::prefetch(nodes, third, end);
    }
  });
}

/// Does the same in sparse storage, where the packs start at each run's first node.
template <class State, class Visit>
MENISCUS_INLINE void for_each_sparse_pack(const Rows<State>& rows, const Visit& visit) {
  using Real = typename State::Real;
  constexpr Index width = AllLanes<Real>::width;
  // A store cannot alias a local copy, so its addresses can stay in registers.
  const State own = rows.state;  // NOLINT(performance-unnecessary-copy-initialization)
  const Index end = rows.rows.starts(rows.task.end_row);
  // One loop over all packs, since the end of an inner loop over a run could not be predicted.
  for (Index k = rows.rows.starts(rows.task.first_row), x = 0; k < end;) {
    const SparseNodes<State> nodes(own, k);
    MENISCUS_UNROLL
    for (int byte = 0; byte < static_cast<int>(sizeof(*nodes.run)); byte += 64)
      prefetch_after(nodes.run, 2048 + byte);
    const Index left = nodes.run->count - x;
    if (!has_cheap_partial_stores && left >= width) {
      visit(nodes, x, AllLanes<Real>{});
    } else {
      visit(nodes, x, SomeLanes<Real>::between(0, static_cast<int>(lesser(left, +width))));
    }
    const auto goes_on = static_cast<Index>(left > width);
    k += 1 - goes_on;
    x = (x + width) * goes_on;
  }
}

template <class Kernel, class State, class... Members>
MENISCUS_INNER_LOOP void sweep_packs(const Rows<State>& rows, const Members&... members) {
  using Lanes = AllLanes<typename State::Real>;
  const Kernel kernel{{}, members...};  // a copy, which no store can alias
  constexpr bool is_checked = has_checked_field<Kernel>;
  [[maybe_unused]] typename Lanes::Value sum{};
  const auto visit = [&](const auto& nodes, Index x, auto lanes) __attribute__((always_inline)) {
    if constexpr (is_checked) {
      sum += lanes.zero_unused(kernel(nodes, x, lanes));
    } else {
      kernel(nodes, x, lanes);
    }
  };
  if constexpr (State::Sites::is_sparse) {
    for_each_sparse_pack(rows, visit);
  } else {
    for_each_dense_pack<Kernel>(rows, visit);
  }
  if constexpr (is_checked) {
    if (is_healthy(Lanes::sum(sum))) return;
    rows.for_each_piece([&](const Run piece, Index /*next_site*/) {
      for (Index site = piece.site; site < piece.site + piece.count; ++site) {
        if (report_if_diverged(rows.state, site, rows.state.neighbour(Kernel::checked, 0, site)))
          return;
      }
    });
  }
}

template <class State, class Pass, class Rule>
MENISCUS_INNER_LOOP void sweep_records(const Rows<State>& rows, const Pass& pass,
                                       const DeviceSpan<const Index*>& starts, const Rule& rule) {
  prefetch_after(&starts(rows.task.end_row), 128);
  for (Index k = starts(rows.task.first_row); k < starts(rows.task.end_row); ++k)
    rule.apply(pass, k, rows.state);
}

/// A kernel for `run_with_widest`.
template <class Stage, class State>
struct StageOnRows {
  void operator()() const { stage(rows); }
  const Stage& stage;
  const Rows<State>& rows;
};

}  // namespace meniscus::detail
