#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/node_update.hpp>
#include <meniscus/physics/detail/equilibrium.hpp>

// Kernels that move data between a block's storage and the plain order of `Quantity`.

namespace meniscus::detail {

/// Until a run starts, a node's density and velocity wait in its first populations.
template <class State>
MENISCUS_INLINE typename State::Real& stored_value(const State& state, Quantity quantity,
                                                   int component, Index site) {
  return quantity == Quantity::force_field ? state.force_field(component, site)
                                           : state.population(component, site);
}

template <class Launch, class State>
void write_nodes(const State& state, Quantity quantity, NodeRange nodes, DevicePointer from) {
  const int count = components(quantity, State::Lattice::dimension);
  const DeviceSpan<const double**> values(from.address, nodes.count, count);
  Launch::for_each(
      "meniscus::engine::write_nodes", nodes.count, KOKKOS_LAMBDA(Index n) {
        const Index site = state.layout.site_of_node(nodes.first + n);
        if (!state.is_fluid_node(site)) return;
        for (int c = 0; c < count; ++c) {
          stored_value(state, quantity, c, site) = static_cast<typename State::Real>(values(n, c));
        }
      });
}

template <class Launch, class State>
void read_nodes(const State& state, Quantity quantity, NodeRange nodes, DevicePointer to) {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;
  const int count = components(quantity, Lattice::dimension);
  const DeviceSpan<double**> values(to.address, nodes.count, count);
  Launch::for_each(
      "meniscus::engine::read_nodes", nodes.count, KOKKOS_LAMBDA(Index n) {
        const Index site = state.layout.site_of_node(nodes.first + n);
        if (!state.is_fluid_node(site)) {
          for (int c = 0; c < count; ++c) values(n, c) = 0;
        } else if (quantity == Quantity::macroscopic) {
          const auto flow = flow_of(state.parameters, surroundings_at<OneLane<Real>>(state, site),
                                    populations_at<OneLane<Real>>(state, site));
          values(n, 0) = flow.m.density;
          for (int a = 0; a < Lattice::dimension; ++a) values(n, 1 + a) = flow.u[a];
        } else {
          for (int c = 0; c < count; ++c) values(n, c) = stored_value(state, quantity, c, site);
        }
      });
}

template <class Launch, class State>
void set_psi_of_waiting_density(const State& state) {
  Launch::for_each(
      "meniscus::engine::initial_psi", state.layout.sites, KOKKOS_LAMBDA(Index site) {
        if (!state.is_fluid_node(site)) return;
        set_psi_of_node(state, site, state.population(0, site));
      });
}

template <class Launch, class State>
void set_populations_of_waiting_state(const State& state) {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;
  Launch::for_each(
      "meniscus::engine::initial_populations", state.layout.sites, KOKKOS_LAMBDA(Index site) {
        if (!state.is_fluid_node(site)) return;
        const Real density = state.population(0, site);
        NodeVector<Lattice, Real> u;
        for (int a = 0; a < Lattice::dimension; ++a) u[a] = state.population(1 + a, site);
        const auto around = surroundings_at<OneLane<Real>>(state, site);
        const auto f = initial_populations<Real, Lattice>(
            density, u, total_force(state.parameters, around, density));
        for (int i = 0; i < Lattice::directions; ++i) state.population(i, site) = f[i];
      });
}

}  // namespace meniscus::detail
