#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/schedules/pieces.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>
#include <meniscus/support/detail/simd/interleaved_lanes.hpp>

// The inner loops of the fused schedule for dense storage.

namespace meniscus::detail {

/// Calls `visit(site, lanes)` on the aligned packs that cover a run, with `Wide` lanes where they
/// fit.
template <class Real, class Wide, class Visit>
MENISCUS_INLINE void for_each_pack(const Run run, const Visit& visit) {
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

/// Whether the inner loop reads a force field. With `anything`, a branch in the loop decides.
enum class Needs { nothing, force_field, anything };

/// A `LatticeState` with its addresses worked out, and its parameters in a copy that no store can
/// alias.
template <class State, Needs Needed>
struct RowState {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;

  MENISCUS_INLINE explicit RowState(const State& state)
      : parameters(state.parameters), psi_table(state.psi_table) {
    const Index first = state.layout.first_site;
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      populations[i] = &state.population(i, first) - first;
      if (along_x(i) == 0) psi_rows[row_of(i)] = &state.neighbour_psi(i, first) - first;
    }
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) {
      force_rows[a] = state.has_force_field() ? &state.force_field(a, 0) : nullptr;
    }
  }

  MENISCUS_INLINE static constexpr int along_x(int direction) {
    return lattice_velocity(Lattice::dimension, direction, 0);
  }
  /// Directions that differ along x alone share a row, and so a register.
  MENISCUS_INLINE static constexpr int row_of(int direction) {
    return 4 + lattice_velocity(Lattice::dimension, direction, 1) +
           3 * lattice_velocity(Lattice::dimension, direction, 2);
  }
  [[nodiscard]] MENISCUS_INLINE Real& population(int direction, Index site) const {
    return populations[direction][site];
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_psi(int direction, Index site) const {
    return (psi_rows[row_of(direction)] + site)[along_x(direction)];
  }
  [[nodiscard]] MENISCUS_INLINE bool has_force_field() const {
    return Needed == Needs::anything ? force_rows[0] != nullptr : Needed == Needs::force_field;
  }
  [[nodiscard]] MENISCUS_INLINE const Real& force_field(int axis, Index site) const {
    return force_rows[axis][site];
  }

  [[nodiscard]] MENISCUS_INLINE Index ahead_of(Index site) const {
    const Index in_row = site + 256 / static_cast<Index>(sizeof(Real));
    return in_row + (in_row >= end_of_run ? gap_to_next_run : 0);
  }
  /// The processor's own prefetcher cannot follow so many arrays at once. They are requested a
  /// third at a time, because a core stalls when more than about a dozen cache lines are in flight.
  MENISCUS_INLINE void prefetch([[maybe_unused]] int third, [[maybe_unused]] Index site) const {
#if MENISCUS_PACK_BYTES > 0
    const Index ahead = ahead_of(site);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (3 * i / Lattice::directions == third) __builtin_prefetch(populations[i] + ahead);
    }
    if (third != 0) return;
    // The rows at a lower y have been read by earlier nodes.
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      if (along_x(i) == 0 && lattice_velocity(Lattice::dimension, i, 1) == 1)
        __builtin_prefetch(psi_rows[row_of(i)] + ahead);
    }
    if constexpr (Needed == Needs::force_field) {
      MENISCUS_UNROLL
      for (int a = 0; a < Lattice::dimension; ++a) __builtin_prefetch(force_rows[a] + ahead);
    }
#endif
  }

  NodeParameters<Real> parameters;
  DeviceSpan<const Real*> psi_table;
  Populations<Lattice, Real*> populations;
  Array<Real*, 9> psi_rows;
  NodeVector<Lattice, const Real*> force_rows;
  /// The prefetching skips the solid sites between this run and the next.
  Index end_of_run = 0, gap_to_next_run = 0;
};

/// Like `for_each_pack`, for a `visit` that calls the row's `prefetch`.
template <class Row, class Visit>
MENISCUS_INLINE void for_each_prefetched_pack(Row& row, const Run run, Index next_site,
                                              const Visit& visit) {
  using Real = typename Row::Real;
  // Streaming and the boundary rules reach into the cache line beyond the run.
  const Index end = run.site + run.count;
  row.end_of_run = end + Index{64 / sizeof(Real)};
  row.gap_to_next_run = next_site - row.end_of_run;
  for_each_pack<Real, AllLanes<Real>>(run, visit);
  MENISCUS_UNROLL
  for (int third = 0; third < 3; ++third) row.prefetch(third, end);
}

template <Form Of, Needs Needed, class State>
MENISCUS_INNER_LOOP void collide_pieces(const State& state, const Pieces& pieces) {
  RowState<State, Needed> row(state);
  pieces.for_each([&](const Run piece, Index next_site) __attribute__((always_inline)) {
    for_each_prefetched_pack(
        row, piece, next_site, [&](Index site, auto lanes) __attribute__((always_inline)) {
          collide_at<Of>(row, site, lanes);
        });
  });
}

/// The common problems each have a loop of their own, without branches.
template <class State>
MENISCUS_INLINE void collide_pieces(const State& state, const Pieces& pieces) {
  const bool has_field = state.has_force_field();
  switch (form_of(state.parameters)) {
    case Form::paper:
      if (has_field) return collide_pieces<Form::paper, Needs::force_field>(state, pieces);
      return collide_pieces<Form::paper, Needs::nothing>(state, pieces);
    case Form::paper_any_rates:
      return collide_pieces<Form::paper_any_rates, Needs::anything>(state, pieces);
    case Form::invariant:
      if (!has_field) return collide_pieces<Form::invariant, Needs::nothing>(state, pieces);
      [[fallthrough]];
    case Form::invariant_any_rates:
      return collide_pieces<Form::invariant_any_rates, Needs::anything>(state, pieces);
    default:
      return collide_pieces<Form::gas_viscosity, Needs::anything>(state, pieces);
  }
}

template <bool HasTable, class State>
MENISCUS_INNER_LOOP void update_psi_of_pieces(const State& state, const Pieces& pieces) {
  using Real = typename State::Real;
  const RowState<State, Needs::nothing> row(state);
  typename AllLanes<Real>::Value psi_sum{};
  pieces.for_each([&](const Run piece, Index /*next_site*/) __attribute__((always_inline)) {
    for_each_pack<Real, PsiLanes<Real>>(
        piece, [&](Index site, auto lanes) __attribute__((always_inline)) {
          const auto density = density_at<decltype(lanes)>(row, site);
          if constexpr (HasTable) {
            psi_sum += lanes.zero_unused(look_up_psi_at(row, site, lanes, density));
          } else {
            psi_sum += lanes.zero_unused(set_psi_at(row, site, lanes, density));
          }
        });
  });
  if (is_healthy(AllLanes<Real>::sum(psi_sum))) return;
  pieces.for_each([&](const Run piece, Index /*next_site*/) {
    for (Index site = piece.site; site < piece.site + piece.count; ++site) {
      if (!is_healthy(state.psi(site))) return state.report_failure(site);
    }
  });
}

template <class State>
MENISCUS_INLINE void update_psi_of_pieces(const State& state, const Pieces& pieces) {
  if (state.psi_table.size() == 0) return update_psi_of_pieces<false>(state, pieces);
  update_psi_of_pieces<true>(state, pieces);
}

/// Computes the density and the velocity of a whole row. Solid sites are computed too, since that
/// is faster than skipping them, and their meaningless results are replaced by zeros.
template <class State>
MENISCUS_INNER_LOOP void read_flow_of_row(const State& state, Index first_site,
                                          const FlowArrays to) {
  using Real = typename State::Real;
  using Lanes = AllLanes<Real>;
  constexpr int dimension = State::Lattice::dimension;
  const RowState<State, Needs::anything> row(state);
  const Role* const roles = &state.sites.roles(first_site);
  const Index nx = state.layout.nx;
  for (Index x = 0; x < nx; x += Lanes::width) {
    const Index site = first_site + x;
    for (int third = 0; third < 3; ++third) row.prefetch(third, site);
    const auto flow = flow_of(row.parameters, surroundings_at<Lanes>(row, site),
                              populations_at<Lanes>(row, site));
    bool is_all_fluid = x + Lanes::width <= nx;
    for (int lane = 0; lane < Lanes::width; ++lane) is_all_fluid &= roles[x + lane] != Role::none;
    MENISCUS_UNROLL
    for (int c = 0; c <= dimension; ++c) {
      Array<Real, Lanes::width> values;
      Lanes{}.store(values[0], c == 0 ? flow.m.density : flow.u[c == 0 ? 0 : c - 1]);
      double* const target = (c == 0 ? to.density : to.velocity + (c - 1) * to.stride) + x;
      if (is_all_fluid) {
        for (int lane = 0; lane < Lanes::width; ++lane) target[lane] = values[lane];
        continue;
      }
      for (int lane = 0; lane < Lanes::width && x + lane < nx; ++lane)
        target[lane] = roles[x + lane] != Role::none ? values[lane] : 0;
    }
  }
}

}  // namespace meniscus::detail
