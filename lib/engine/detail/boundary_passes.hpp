#pragma once

#include <meniscus/engine/detail/node_update.hpp>

// The short kernels that follow a sweep of either schedule.

namespace meniscus::detail {

/// What a sweep leaves for `restore_mass`, for a state that no sweep has made.
template <class Launch, class State>
void sum_wall_nodes(const State& state, const CurvedWalls<typename State::Real>& curved) {
  Launch::for_each(
      "meniscus::boundary::sum_wall_nodes", length_of(curved.nodes),
      KOKKOS_LAMBDA(Index k) { curved.sum_moving_populations(k, state); });
}

template <class Launch, class State>
void update_closed_psi(const State& state, const DeviceSpan<const Index*>& sites) {
  Launch::for_each(
      "meniscus::boundary::update_closed_psi", length_of(sites), KOKKOS_LAMBDA(Index k) {
        const Index site = sites(k);
        update_psi_of_node(state, site, density_at<OneLane<typename State::Real>>(state, site));
      });
}

/// A swap changes two rows, which two threads of a sweep may hold. So it follows the sweep, and
/// what the sweep has summed at those nodes is summed again.
template <class Launch, class State>
void close_links(const State& state, const DeviceBoundaries<typename State::Real>& boundaries) {
  const auto links = boundaries.closed_links;
  Launch::for_each(
      "meniscus::boundary::close_links", length_of(links),
      KOKKOS_LAMBDA(Index k) { apply(links(k), state); });
  update_closed_psi<Launch>(state, boundaries.closed_sites);
  if (links.size() != 0) sum_wall_nodes<Launch>(state, boundaries.curved);
}

/// Replaces a block's gain by that of all ranks, which all must call it.
inline void pool_mass_gain(const DeviceSpan<MassGain*>& total, bool has_nodes, Network& network) {
  MassGain gain;
  const HostSpan<MassGain*> on_host(&gain, 1);
  if (has_nodes) Kokkos::deep_copy(on_host, total);
  std::array<unsigned long long, 2> sums{gain.net, gain.shares};
  network.add_up(sums.data(), 2);
  gain = {sums[0], sums[1]};
  if (has_nodes) Kokkos::deep_copy(total, on_host);
}

template <class Launch, class State>
void restore_mass(const State& state, const CurvedWalls<typename State::Real>& curved) {
  Launch::for_each(
      "meniscus::boundary::restore_mass", length_of(curved.nodes), KOKKOS_LAMBDA(Index k) {
        curved.repay(k, state);
        update_psi_of_node(state, curved.nodes(k).site, curved.density(k));
      });
}

template <class Launch, class State>
void fill_halo_psi(const State& state, const DeviceSpan<const HaloCopy*>& copies) {
  const auto psi = state.psi;
  Launch::for_each(
      "meniscus::boundary::fill_halo_psi", length_of(copies), KOKKOS_LAMBDA(Index k) {
        const HaloCopy copy = copies(k);
        for (Index i = 0; i < copy.count; ++i) psi(copy.to + i) = psi(copy.from + i);
      });
}

template <class Launch, class State>
void wet_walls(const State& state, const WettingWalls& wetting) {
  const auto psi = state.psi;
  Launch::for_each(
      "meniscus::boundary::wetting_levels", length_of(wetting.sources),
      KOKKOS_LAMBDA(Index k) { wetting.find_level(k, psi); });
  Launch::for_each(
      "meniscus::boundary::wet_walls", length_of(wetting.sites),
      KOKKOS_LAMBDA(Index k) { wetting.update(k, psi); });
}

template <class Launch, class State>
void prepare_curved_walls(const State& state, const CurvedWalls<typename State::Real>& curved) {
  Launch::for_each(
      "meniscus::boundary::prepare_links", length_of(curved.nodes),
      KOKKOS_LAMBDA(Index k) { curved.prepare(k, state); });
}

/// Halves the push of moving walls in the first step. A full one would excite the lattice's
/// staggered momentum, which changes sign at every node and step and never decays.
template <class Launch, class Real>
void ease_walls_in(const CurvedWalls<Real>& curved) {
  Launch::for_each(
      "meniscus::boundary::ease_walls_in", length_of(curved.nodes),
      KOKKOS_LAMBDA(Index k) { curved.density(k) /= 2; });
}

}  // namespace meniscus::detail
