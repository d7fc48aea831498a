#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>

// Kernels that move values between a block's storage and plain arrays.

namespace meniscus::detail {

/// Reaches the values of any field. The populations are stored differently on odd and even steps.
template <class State>
struct FieldValues {
  FieldValues(const State& of_block, const StoredField& field)
      : state(of_block), values(of_block.field(field.id)), sites(field.sites) {}

  MENISCUS_INLINE auto& operator()(int component, Index site) const {
    if (sites == LivesOn::links) return state.population(component, site);
    const int set = sites == LivesOn::fluid ? 0 : set_with_neighbours(State::Lattice::directions);
    return values(component, state.sites.place(set, site));
  }

  State state;
  DeviceSpan<typename State::Real**> values;
  LivesOn sites;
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

}  // namespace meniscus::detail
