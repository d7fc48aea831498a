#pragma once

#include <meniscus/solver/detail/node_update.hpp>

// The inner loops of the fused schedule. Each is compiled once, not inlined: its addresses then stay
// in registers, and a resumed run rounds as an unbroken one does.

namespace meniscus::detail {

/// Calls `visit(site, lanes)` on the aligned packs that cover a run.
template <class Real, class Visit>
MENISCUS_INLINE void for_each_pack(const Run run, Visit& visit) {
  constexpr Index width = AllLanes<Real>::width;
  const Index end = run.site + run.count;
  Index site = run.site / width * width;
  while (site < end) {
    if (site < run.site || site + width > end) {
      const Index first_lane = site < run.site ? run.site - site : 0;
      const Index end_lane = site + width > end ? end - site : width;
      visit(site, SomeLanes<Real>::between(static_cast<int>(first_lane), static_cast<int>(end_lane)));
      site += width;
    }
    for (; site + width <= end; site += width) visit(site, AllLanes<Real>{});
  }
}

template <class State>
struct CollidePack {
  template <class Lanes>
  MENISCUS_INLINE void operator()(Index site, const Lanes& lanes) const {
    collide_at(state, site, lanes);
  }

  State state;  // a copy, which no store can alias
};

template <class State>
struct UpdatePsiOfPack {
  template <class Lanes>
  MENISCUS_INLINE void operator()(Index site, const Lanes& lanes) {
    psi_sum += lanes.zero_unused(set_psi_at(state, site, lanes, density_at<Lanes>(state, site)));
  }

  State state;
  typename AllLanes<typename State::Real>::Value psi_sum{};
};

template <class State>
__attribute__((noinline)) KOKKOS_FUNCTION void collide_run(const State& state, const Run run) {
  CollidePack<State> visit{state};
  for_each_pack<typename State::Real>(run, visit);
}

template <class State>
__attribute__((noinline)) KOKKOS_FUNCTION void update_psi_of_run(const State& state, const Run run) {
  UpdatePsiOfPack<State> visit{state};
  for_each_pack<typename State::Real>(run, visit);
  if (is_healthy(AllLanes<typename State::Real>::sum(visit.psi_sum))) return;
  for (Index site = run.site; site < run.site + run.count; ++site) {
    if (!is_healthy(state.psi(site))) return state.report_failure(site);
  }
}

}  // namespace meniscus::detail
