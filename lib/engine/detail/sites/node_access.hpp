#pragma once

#include <meniscus/engine/detail/lattice_state.hpp>

// What `LatticeState::node_at` returns. `step` must be that of the direction. After streaming,
// `arrived` is the node's own population, and `departed` is the one that the node has sent out.

namespace meniscus::detail {

template <class State>
struct NodeInDenseStorage {
  using Real = typename State::Real;

  MENISCUS_INLINE NodeInDenseStorage(const State& of_block, Index at, Index /*run*/)
      : state(of_block), site(at) {}

  [[nodiscard]] MENISCUS_INLINE Real& arrived(int direction, Index step) const {
    return state.population(direction, step, site);
  }
  [[nodiscard]] MENISCUS_INLINE Real departed(int direction, Index step) const {
    return state.population(direction, step, site + step);
  }
  [[nodiscard]] MENISCUS_INLINE Real neighbour_psi(int /*direction*/, Index step) const {
    return state.psi(site + step);
  }

  const State& state;
  Index site;
};

/// The run's record holds every place, so none has to be looked up.
template <class State>
struct NodeInSparseStorage {
  using Real = typename State::Real;

  MENISCUS_INLINE NodeInSparseStorage(const State& of_block, Index at, Index number)
      : state(of_block), run(of_block.sites.runs(number)), x(static_cast<Place>(at - run.site)) {}

  [[nodiscard]] MENISCUS_INLINE Real& arrived(int direction, Index /*step*/) const {
    return state.population_at(run.populations[state.odd ? 1 : 0][direction] + x);
  }
  [[nodiscard]] MENISCUS_INLINE Real departed(int direction, Index /*step*/) const {
    return state.population_at(run.populations[state.odd ? 0 : 1][opposite(direction)] + x);
  }
  [[nodiscard]] MENISCUS_INLINE Real neighbour_psi(int direction, Index /*step*/) const {
    return state.psi_at(run.psi[direction] + x);
  }

  const State& state;
  const StoredRun<typename State::Lattice>& run;
  Place x;
};

}  // namespace meniscus::detail
