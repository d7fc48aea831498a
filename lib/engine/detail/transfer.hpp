#pragma once

#include <meniscus/collision/detail/equilibrium.hpp>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>

// Kernels that move values between a block's storage and plain arrays, and that build the initial
// populations.

namespace meniscus::detail {

/// Reaches the values of any field. A streamed one is stored differently on odd and even steps.
template <class State>
struct FieldValues {
  FieldValues(const State& of_block, const StoredField& field)
      : state(of_block), values(of_block.field(field.id)), halo(field.halo) {}

  MENISCUS_INLINE auto& operator()(int component, Index site) const {
    if (halo == Halo::streamed)
      return state.streamed_value(values, component, state.step(component), site);
    return values(component, halo == Halo::none ? state.place_of_node(site)
                                                : state.place_with_neighbours(site));
  }

  State state;
  DeviceSpan<typename State::Real**> values;
  Halo halo;
};

template <class Launch, class State>
void write_nodes(const State& state, const StoredField& field, NodeChoice nodes, NodeArray from) {
  const FieldValues<State> stored(state, field);
  // An array that is sorted by node may hold only the first components.
  const int all = field.components(State::Lattice::dimension);
  const int count = from.node_stride > 1 ? static_cast<int>(from.node_stride) : all;
  Launch::for_each(
      "meniscus::engine::write_nodes", nodes.range.count, KOKKOS_LAMBDA(Index n) {
        const Index site = stored.state.layout.site_of_node(nodes.node(n));
        if (!stored.state.is_fluid_node(site)) return;
        for (int c = 0; c < count; ++c)
          stored(c, site) = static_cast<typename State::Real>(from(n, c));
      });
}

template <class Launch, class State>
void read_nodes(const State& state, const StoredField& field, NodeChoice nodes, NodeArray to) {
  const FieldValues<State> stored(state, field);
  const int count = field.components(State::Lattice::dimension);
  Launch::for_each(
      "meniscus::engine::read_nodes", nodes.range.count, KOKKOS_LAMBDA(Index n) {
        const Index site = stored.state.layout.site_of_node(nodes.node(n));
        const bool is_fluid = stored.state.is_fluid_node(site);
        // A constant bound lets the loop unroll, so that each direction's step is a constant too.
        MENISCUS_UNROLL
        for (int c = 0; c < State::Lattice::directions; ++c) {
          if (c < count) to(n, c) = is_fluid ? stored(c, site) : 0;
        }
      });
}

template <class Launch, class State>
void read_flow_by_node(const State& state, NodeRange nodes, FlowArrays to) {
  using Lattice = typename State::Lattice;
  using Lanes = OneLane<typename State::Real>;
  Launch::for_each(
      "meniscus::engine::read_flow", nodes.count, KOKKOS_LAMBDA(Index n) {
        const Index site = state.layout.site_of_node(nodes.first + n);
        NodeFlow<Lattice, typename State::Real> flow{};
        if (state.is_fluid_node(site)) {
          flow = flow_of(state.parameters, surroundings_at<Lanes>(state, site),
                         populations_at<Lanes>(state, site));
        }
        to.density[n] = flow.m.density;
        for (int a = 0; a < Lattice::dimension; ++a) to.velocity[a * to.stride + n] = flow.u[a];
      });
}

/// Until the next function has run, a node's density and velocity lie in its first populations.
template <class Launch, class State>
void set_psi_of_initial_density(const State& state) {
  Launch::for_each(
      "meniscus::engine::initial_psi", state.layout.sites, KOKKOS_LAMBDA(Index site) {
        if (!state.is_fluid_node(site)) return;
        set_psi_of_node(state, site, state.population(0, site));
      });
}

template <class Launch, class State>
void set_initial_populations(const State& state) {
  using Lattice = typename State::Lattice;
  using Real = typename State::Real;
  Launch::for_each(
      "meniscus::engine::initial_populations", state.layout.sites, KOKKOS_LAMBDA(Index site) {
        if (!state.is_fluid_node(site)) return;
        const Real density = state.population(0, site);
        NodeVector<Lattice, Real> u;
        MENISCUS_UNROLL
        for (int a = 0; a < Lattice::dimension; ++a) u[a] = state.population(1 + a, site);
        const auto around = surroundings_at<OneLane<Real>>(state, site);
        const auto f = initial_populations<Real, Lattice>(
            density, u, total_force(state.parameters, around, density));
        MENISCUS_UNROLL
        for (int i = 0; i < Lattice::directions; ++i) state.population(i, site) = f[i];
      });
}

}  // namespace meniscus::detail
