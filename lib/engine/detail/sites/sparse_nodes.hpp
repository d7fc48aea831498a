#pragma once

#include <meniscus/engine/detail/lattice_state.hpp>

namespace meniscus::detail {

/// One run of a `LatticeState` with sparse storage, for the functions of node_update.hpp. In place
/// of a site they are given x, which counts from the run's first node.
template <class State>
struct RunState {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;

  /// `constants` may be a copy of the state's, which no store can alias.
  MENISCUS_INLINE RunState(const State& of_block, const NodeParameters<Real>& constants,
                           Index number)
      : parameters(constants),
        psi_table(of_block.psi_table),
        state(of_block),
        run(&of_block.sites.runs(number)),
        places(run->populations[of_block.odd ? 1 : 0].values) {}

  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index x) const {
    return opaque(state.field(Field::populations).data() + x)[places[direction]];
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_psi(int direction, Index x) const {
    return opaque(state.field(Field::psi).data() + x)[run->psi[direction]];
  }
  [[nodiscard]] MENISCUS_INLINE Real& psi(Index x) const { return neighbour_psi(0, x); }
  [[nodiscard]] MENISCUS_INLINE bool has_force_field() const { return state.has_force_field(); }
  /// The fields without a halo hold the same sites as the rest population.
  [[nodiscard]] MENISCUS_INLINE const Real& force_field(int axis, Index x) const {
    return state.field(Field::force)(axis, places[0] + x);
  }
  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index x) const {
    return opaque(state.field(Field::populations).data() +
                  x)[run->populations[state.odd ? 0 : 1][direction]];
  }
  [[nodiscard]] MENISCUS_INLINE Real& node_value(Field id, Index x) const {
    return state.field(id)(0, places[0] + x);
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_value(Field id, int direction, Index x) const {
    return opaque(state.field(id).data() + x)[run->psi[direction]];
  }
  MENISCUS_INLINE void report_failure(Index x) const { state.report_failure(run->site + x); }

  /// See `RowState::prefetch`. The next runs follow this one in every array.
  MENISCUS_INLINE void prefetch(int third, Index x) const {
    constexpr int ahead = 512;
    // Reading the places again is cheaper than keeping their addresses through the collision.
    forget_loaded_values();
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (3 * i / Lattice::directions != third) continue;
      prefetch_after(&population(i, x), ahead);
      // The rows at a lower y or z have been read by earlier nodes.
      const int y = lattice_velocity(Lattice::dimension, i, 1),
                z = lattice_velocity(Lattice::dimension, i, 2);
      if (lattice_velocity(Lattice::dimension, i, 0) == 0 && y == 1 && z >= 0)
        prefetch_after(&neighbour_psi(i, x), ahead);
    }
    if (third != 0 || !has_force_field()) return;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) prefetch_after(&force_field(a, x), ahead);
  }

  const NodeParameters<Real>& parameters;
  const DeviceSpan<const Real*>& psi_table;
  const State& state;
  const StoredRun<Lattice>* run;
  const Place* places;
};

}  // namespace meniscus::detail
