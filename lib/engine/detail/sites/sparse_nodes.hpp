#pragma once

#include <meniscus/engine/detail/declaration.hpp>
#include <meniscus/engine/detail/sites/sites.hpp>

namespace meniscus::detail {

/// One run of a `LatticeState` with sparse storage. The run's record holds every place, so none has
/// to be looked up. In place of a site, the calls take x, which counts from the run's first node.
template <class State>
struct SparseNodes {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;

  MENISCUS_INLINE SparseNodes(const State& of_block, Index number)
      : state(of_block),
        run(&of_block.sites.runs(number)),
        places(run->populations[of_block.odd ? 1 : 0].values) {}

  [[nodiscard]] MENISCUS_INLINE Index x_of(Index site) const { return site - run->site; }
  [[nodiscard]] MENISCUS_INLINE bool has(Field id) const { return state.has(id); }

  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index x) const {
    return start_of(field::populations, 0, x)[places[direction]];
  }
  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index x) const {
    return start_of(field::populations, 0, x)[run->populations[state.odd ? 0 : 1][direction]];
  }
  /// The fields that live on the fluid hold the same sites as the rest population.
  [[nodiscard]] MENISCUS_INLINE Real& value(Field id, Index x, int component = 0) const {
    return state.field(id)(component, places[0] + x);
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour(Field id, int direction, Index x,
                                                int component = 0) const {
    return start_of(id, component, x)[run->neighbours[direction]];
  }

  /// See `DenseNodes` for these two. The next runs follow this one in every array.
  [[nodiscard]] MENISCUS_INLINE static Index ahead_of(Index x) {
    return x + Index{512 / sizeof(Real)};
  }
  MENISCUS_INLINE void prefetch(int third, Index x, Field around) const {
    // Reading the places again is cheaper than keeping their addresses through a collision.
    forget_loaded_values();
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (3 * i / Lattice::directions != third) continue;
      prefetch_on_host(&population(i, x) + ahead_of(0));
      // The rows at a lower y or z have been read by earlier nodes.
      const int y = lattice_velocity(Lattice::dimension, i, 1),
                z = lattice_velocity(Lattice::dimension, i, 2);
      if (lattice_velocity(Lattice::dimension, i, 0) == 0 && y == 1 && z >= 0)
        prefetch_on_host(&neighbour(around, i, x) + ahead_of(0));
    }
  }

  [[nodiscard]] MENISCUS_INLINE Real* start_of(Field id, int component, Index x) const {
    return opaque(state.field(id).data() + component * state.field(id).extent(1) + x);
  }

  const State& state;
  const StoredRun<Lattice>* run;
  const Place* places;
};

}  // namespace meniscus::detail
