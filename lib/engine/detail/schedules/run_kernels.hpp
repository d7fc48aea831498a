#pragma once

#include <meniscus/engine/detail/sites/sparse_nodes.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>

// The inner loops of the fused schedule for sparse storage. The runs are short, so each loop takes
// those from `first` to `end`.

namespace meniscus::detail {

/// Calls `visit(run, x, lanes)` on packs that start at each run's first node.
template <class State, class Visit>
MENISCUS_INLINE void for_each_pack_of_runs(const State& state, Index first, Index end,
                                           const Visit& visit) {
  using Real = typename State::Real;
  constexpr Index width = AllLanes<Real>::width;
  // A store cannot alias a local copy, so its addresses and constants can stay in registers.
  const State own = state;  // NOLINT(performance-unnecessary-copy-initialization)
  // One loop over all packs, since the end of an inner loop over a run could not be predicted.
  for (Index k = first, x = 0; k < end;) {
    const RunState<State> run(own, own.parameters, k);
    MENISCUS_UNROLL
    for (int byte = 0; byte < static_cast<int>(sizeof(*run.run)); byte += 64)
      prefetch_after(run.run, 2048 + byte);
    const Index left = run.run->count - x;
    if (!has_cheap_partial_stores && left >= width) {
      visit(run, x, AllLanes<Real>{});
    } else {
      visit(run, x, SomeLanes<Real>::between(0, static_cast<int>(lesser(left, +width))));
    }
    const auto goes_on = static_cast<Index>(left > width);
    k += 1 - goes_on;
    x = (x + width) * goes_on;
  }
}

template <Form Of, class State>
MENISCUS_INNER_LOOP void collide_stored_runs(const State& state, Index first, Index end) {
  for_each_pack_of_runs(
      state, first, end,
      [](const RunState<State>& run, Index x, auto lanes)
          __attribute__((always_inline)) { collide_at<Of>(run, x, lanes); });
}

/// The invariant scheme has only its general form here, which saves time in compiling.
template <class State>
MENISCUS_INLINE void collide_stored_runs(const State& state, Index first, Index end) {
  if (form_of(state.parameters) == Form::gas_viscosity)
    return collide_stored_runs<Form::gas_viscosity>(state, first, end);
  if (state.parameters.is_invariant)
    return collide_stored_runs<Form::invariant_any_rates>(state, first, end);
  if (!state.parameters.even_rates_differ)
    return collide_stored_runs<Form::paper>(state, first, end);
  collide_stored_runs<Form::paper_any_rates>(state, first, end);
}

template <class State>
MENISCUS_INNER_LOOP void update_psi_of_stored_runs(const State& state, Index first, Index end) {
  using Real = typename State::Real;
  const bool has_table = state.psi_table.size() != 0;
  typename AllLanes<Real>::Value psi_sum{};
  for_each_pack_of_runs(
      state, first,
      end, [&](const RunState<State>& run, Index x, auto lanes) __attribute__((always_inline)) {
        const auto density = density_at<decltype(lanes)>(run, x);
        psi_sum += lanes.zero_unused(has_table ? look_up_psi_at(run, x, lanes, density)
                                               : set_psi_at(run, x, lanes, density));
      });
  if (is_healthy(AllLanes<Real>::sum(psi_sum))) return;
  for (Index k = first; k < end; ++k) {
    const RunState<State> run(state, state.parameters, k);
    for (Index x = 0; x < run.run->count; ++x) {
      if (!is_healthy(run.psi(x))) return run.report_failure(x);
    }
  }
}

}  // namespace meniscus::detail
