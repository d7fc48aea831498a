#pragma once

#include <meniscus/engine/detail/lattice_state.hpp>

namespace meniscus::detail {

/// A `LatticeState` with dense storage and with its addresses worked out, for a CPU's inner loops.
/// The compiler drops those that a loop does not use.
template <class State>
struct DenseNodes {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;

  MENISCUS_INLINE explicit DenseNodes(const State& state) {
    const Index first = state.layout.first_site;
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      populations[i] = &state.population(i, first) - first;
      departed[i] = &state.departed_against(i, first) - first;
    }
    MENISCUS_UNROLL
    for (int id = 0; id < most_fields; ++id) {
      is_present[id] = state.fields[id].data() != nullptr;
      Real* const start = is_present[id] ? state.fields[id].data() : state.fields[0].data();
      strides[id] = static_cast<Index>(state.fields[id].extent(1));
      MENISCUS_UNROLL
      for (int row = 0; row < 9; ++row)
        rows[id][row] = start + (row % 3 - 1) * state.layout.row_pitch +
                        (row / 3 - 1) * state.layout.plane_pitch;
    }
  }

  [[nodiscard]] MENISCUS_INLINE bool has(Field id) const {
    return is_present[static_cast<int>(id)];
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    return populations[direction][site];
  }
  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index site) const {
    return departed[direction][site];
  }
  [[nodiscard]] MENISCUS_INLINE Real& value(Field id, Index site, int component = 0) const {
    return neighbour(id, 0, site, component);
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour(Field id, int direction, Index site,
                                                int component = 0) const {
    return (row(id, direction) + component * strides[static_cast<int>(id)] +
            site)[along(direction, 0)];
  }

  /// Returns where a loop will soon be. It skips the solid sites between this run and the next.
  [[nodiscard]] MENISCUS_INLINE Index ahead_of(Index site) const {
    const Index in_row = site + Index{256 / sizeof(Real)};
    return in_row + (in_row >= end_of_run ? gap_to_next_run : 0);
  }
  /// Prefetches the populations, and a field around the nodes. The processor's own prefetcher
  /// cannot follow so many arrays at once. They are requested a third at a time, because a core
  /// stalls when more than about a dozen cache lines are in flight.
  MENISCUS_INLINE void prefetch(int third, Index site, Field around) const {
    const Index ahead = ahead_of(site);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (3 * i / Lattice::directions == third) prefetch_on_host(populations[i] + ahead);
    }
    if (third != 0) return;
    // The rows at a lower y have been read by earlier nodes.
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (along(i, 0) == 0 && along(i, 1) == 1) prefetch_on_host(row(around, i) + ahead);
    }
  }

  MENISCUS_INLINE static constexpr int along(int direction, int axis) {
    return lattice_velocity(Lattice::dimension, direction, axis);
  }
  /// Directions that differ along x alone share a row, and so a register.
  [[nodiscard]] MENISCUS_INLINE Real* row(Field id, int direction) const {
    return rows[static_cast<int>(id)][4 + along(direction, 1) + 3 * along(direction, 2)];
  }

  Populations<Lattice, Real*> populations, departed;
  Array<Array<Real*, 9>, most_fields> rows;
  Array<Index, most_fields> strides;
  Array<bool, most_fields> is_present;
  Index end_of_run = 0, gap_to_next_run = 0;
};

}  // namespace meniscus::detail
