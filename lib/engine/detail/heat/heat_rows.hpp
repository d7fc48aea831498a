#pragma once

#include <meniscus/engine/detail/heat/heat_sweep.hpp>
#include <meniscus/engine/detail/schedules/row_kernels.hpp>
#include <meniscus/engine/detail/schedules/run_kernels.hpp>

// The inner loops of heat in the fused schedule. Each takes the runs from `first` to `end`.

namespace meniscus::detail {

template <class State, Needs Needed = Needs::anything>
struct HeatRowState : RowState<State, Needed> {
  using Row = RowState<State, Needed>;
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;

  MENISCUS_INLINE explicit HeatRowState(const State& state)
      : Row(state), energy(state.field(Field::energy).data()) {
    const Index first = state.layout.first_site;
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) {
      departed[i] = &state.departed_against(i, first) - first;
      if (Row::along_x(i) != 0) continue;
      temperature_rows[Row::row_of(i)] =
          &state.neighbour_value(Field::temperature, i, first) - first;
      enthalpy_rows[Row::row_of(i)] = &state.neighbour_value(Field::enthalpy, i, first) - first;
    }
  }

  [[nodiscard]] MENISCUS_INLINE Real& departed_against(int direction, Index site) const {
    return departed[direction][site];
  }
  [[nodiscard]] MENISCUS_INLINE Real& node_value(Field /*energy*/, Index site) const {
    return energy[site];
  }
  [[nodiscard]] MENISCUS_INLINE Real& neighbour_value(Field id, int direction, Index site) const {
    if (id == Field::psi) return Row::neighbour_psi(direction, site);
    const int row = Row::row_of(direction);
    return ((id == Field::temperature ? temperature_rows[row] : enthalpy_rows[row]) +
            site)[Row::along_x(direction)];
  }

  /// See `RowState::prefetch`.
  MENISCUS_INLINE void prefetch(int third, Index site) const {
    Row::prefetch(third, site);
    const Index ahead = Row::ahead_of(site);
    if (third == 1) prefetch_on_host(energy + ahead);
    if (third == 1) prefetch_on_host(&neighbour_value(Field::enthalpy, 0, ahead));
    // Earlier nodes have read the temperature's other rows.
    if (third == 2)
      prefetch_on_host(
          &neighbour_value(Field::temperature, axis_direction(Lattice::dimension - 1), ahead));
  }

  Real* energy;
  Populations<Lattice, Real*> departed;
  Array<Real*, 9> temperature_rows, enthalpy_rows;
};

/// Calls `visit(nodes, place, lanes)` on packs that cover some runs, in either storage.
template <class Wide, class State, class Visit>
MENISCUS_INLINE void for_each_heat_pack(const State& state,
                                        [[maybe_unused]] const DeviceSpan<const Run*>& runs,
                                        Index first, Index end, const Visit& visit) {
  if constexpr (State::Sites::is_sparse) {
    for_each_pack_of_runs(state, first, end, visit);
  } else {
    const HeatRowState<State> row(state);
    for (Index k = first; k < end; ++k) {
      for_each_pack<typename State::Real, Wide>(
          runs(k), [&](Index site, auto lanes)
                       __attribute__((always_inline)) { visit(row, site, lanes); });
    }
  }
}

template <class State>
MENISCUS_INNER_LOOP void conduct_runs(const State& state,
                                      const HeatParameters<typename State::Real>& parameters,
                                      const DeviceSpan<const Run*>& runs, Index first, Index end) {
  // A store cannot alias a local copy.
  const auto c = parameters;  // NOLINT(performance-unnecessary-copy-initialization)
  for_each_heat_pack<AllLanes<typename State::Real>>(
      state, runs, first,
      end, [&](const auto& nodes, Index place, auto lanes) __attribute__((always_inline)) {
        // The collision has fetched all but the fields of heat.
        constexpr int ahead = 1024;
        prefetch_after(&nodes.node_value(Field::energy, place), ahead);
        prefetch_after(&nodes.neighbour_value(Field::enthalpy, 0, place), ahead);
        prefetch_after(&nodes.neighbour_value(Field::temperature,
                                              axis_direction(State::Lattice::dimension - 1), place),
                       ahead);
        conduct_at(nodes, c, place, lanes);
      });
}

template <Form Of, class State>
MENISCUS_INNER_LOOP void collide_and_conduct_runs(
    const State& state, const HeatParameters<typename State::Real>& parameters,
    const DeviceSpan<const Run*>& runs, Index first, Index end) {
  const auto c = parameters;  // NOLINT(performance-unnecessary-copy-initialization)
  HeatRowState<State, Needs::nothing> row(state);
  for (Index k = first; k < end; ++k) {
    for_each_prefetched_pack(
        row, runs(k), runs(lesser(k + 1, length_of(runs) - 1)).site,
        [&](Index site, auto lanes) __attribute__((always_inline)) {
          conduct_at(row, c, site, lanes, FlowOfCollision<Of>{});
        });
  }
}

/// The common problems collide and conduct in one loop, which then has work to do while it waits
/// for the memory. Returns false, and does nothing, for any other.
template <class State>
MENISCUS_INLINE bool collide_and_conduct_runs(
    [[maybe_unused]] const State& state,
    [[maybe_unused]] const HeatParameters<typename State::Real>& c,
    [[maybe_unused]] const DeviceSpan<const Run*>& runs, [[maybe_unused]] Index first,
    [[maybe_unused]] Index end) {
  if constexpr (runs_on_host && !State::Sites::is_sparse) {
    if (state.has_force_field()) return false;
    const Form form = form_of(state.parameters);
    if (form == Form::paper) collide_and_conduct_runs<Form::paper>(state, c, runs, first, end);
    if (form == Form::invariant)
      collide_and_conduct_runs<Form::invariant>(state, c, runs, first, end);
    return form == Form::paper || form == Form::invariant;
  } else {
    return false;
  }
}

template <class State>
MENISCUS_INNER_LOOP void update_thermal_state_of_runs(const State& state,
                                                      const HeatSweep<typename State::Real>& heat,
                                                      const DeviceSpan<const Run*>& runs,
                                                      Index first, Index end) {
  using Lanes = AllLanes<typename State::Real>;
  const auto c = heat.parameters();  // NOLINT(performance-unnecessary-copy-initialization)
  const HeatMode mode = heat.mode;
  typename Lanes::Value psi_sum{};
  // The density waits in the place of psi. What follows from it is a long chain of operations, and
  // in a loop of its own there are registers for several such chains at once.
  for_each_heat_pack<Lanes>(
      state, runs, first,
      end, [&](const auto& nodes, Index place, auto lanes) __attribute__((always_inline)) {
        lanes.store(nodes.neighbour_psi(0, place), move_energy_at(nodes, mode, place, lanes));
      });
  for_each_heat_pack<ChainLanes<typename State::Real>>(
      state, runs, first,
      end, [&](const auto& nodes, Index place, auto lanes) __attribute__((always_inline)) {
        const auto density = lanes.load(nodes.neighbour_psi(0, place));
        psi_sum += lanes.zero_unused(set_thermal_state_at(nodes, c, mode, place, lanes, density));
      });
  if (is_healthy(Lanes::sum(psi_sum))) return;
  for (Index k = first; k < end; ++k) {
    for (Index site = runs(k).site; site < runs(k).site + runs(k).count; ++site) {
      if (!is_healthy(state.psi(site))) return state.report_failure(site);
    }
  }
}

template <class State>
MENISCUS_INNER_LOOP void finish_heat_nodes_of_rows(const State& state,
                                                   const HeatSweep<typename State::Real>& heat,
                                                   Index first_row, Index end_row) {
  const DeviceRowList<HeatNode>& nodes = heat.walls.row_nodes;
  if (nodes.starts.size() == 0) return;
  prefetch_after(&nodes.starts(end_row), 128);
  for (Index k = nodes.starts(first_row); k < nodes.starts(end_row); ++k)
    heat.walls.apply(
        typename HeatWalls<typename State::Real>::FinishNodes{nodes.records, heat.mode}, k, state);
}

/// Gives the halo the enthalpy of some rows.
template <class State>
MENISCUS_INLINE void copy_enthalpy_of_rows(const State& state,
                                           const HeatSweep<typename State::Real>& heat,
                                           Index first_row, Index end_row) {
  if (heat.copy_starts.size() == 0) return;
  for (Index k = heat.copy_starts(first_row); k < heat.copy_starts(end_row); ++k)
    copy_to_halo(state, Field::enthalpy, heat.copies(k));
}

}  // namespace meniscus::detail
