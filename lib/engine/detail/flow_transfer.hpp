#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/schedules/rows.hpp>

// Reads the density and the velocity of some nodes. `Flow` is a model's kernel that returns their
// `FlowValues`.

namespace meniscus::detail {

/// Returns where one of the `FlowValues` goes.
MENISCUS_INLINE double* array_for(const FlowArrays& to, int dimension, int value) {
  if (value == 0) return to.density;
  if (value <= dimension) return to.velocity + (value - 1) * to.stride;
  return to.extras + (value - 1 - dimension) * to.stride;
}

/// Computes a whole row. Solid sites are computed too, since that is faster than skipping them, and
/// their meaningless results are replaced by zeros.
template <class Flow, class State>
MENISCUS_INNER_LOOP void read_flow_of_row(const Flow& given, const State& state, Index first_site,
                                          const FlowArrays to) {
  using Real = typename State::Real;
  using Lanes = AllLanes<Real>;
  constexpr int dimension = State::Lattice::dimension;
  const Flow flow_at = given;  // which no store can alias
  const DenseNodes<State> nodes(state);
  const Role* const roles = &state.sites.roles(first_site);
  const Index nx = state.layout.nx;
  for (Index x = 0; x < nx; x += Lanes::width) {
    const Index site = first_site + x;
    for (int third = 0; third < 3; ++third) Flow::prefetch(nodes, third, site);
    const auto flow = flow_at(nodes, site, Lanes{});
    bool is_all_fluid = x + Lanes::width <= nx;
    for (int lane = 0; lane < Lanes::width; ++lane) is_all_fluid &= roles[x + lane] != Role::none;
    MENISCUS_UNROLL
    for (int c = 0; c <= dimension + Flow::extras; ++c) {
      if (c > dimension && to.extras == nullptr) continue;
      Array<Real, Lanes::width> values;
      Lanes{}.store(values[0], flow[c]);
      double* const target = array_for(to, dimension, c) + x;
      if (is_all_fluid) {
        for (int lane = 0; lane < Lanes::width; ++lane) target[lane] = values[lane];
        continue;
      }
      for (int lane = 0; lane < Lanes::width && x + lane < nx; ++lane)
        target[lane] = roles[x + lane] != Role::none ? values[lane] : 0;
    }
  }
}

/// A kernel for `run_with_widest`.
template <class Flow, class State>
struct ReadFlowOfRow {
  void operator()() const { read_flow_of_row(flow_at, state, first_site, to); }
  const Flow& flow_at;
  const State& state;
  Index first_site;
  FlowArrays to;
};

template <class Launch, class Flow, class State>
void read_flow_by_row(const Flow& flow_at, const State& state, NodeRange nodes, FlowArrays to) {
  const Index nx = state.layout.nx;
  const auto read_row = [&](Index row) {
    const Index first_site = state.layout.site_of_node(nodes.first + row * nx);
    const FlowArrays of_row{to.density + row * nx, to.velocity + row * nx, to.stride,
                            to.extras == nullptr ? nullptr : to.extras + row * nx};
    run_with_widest(state.instructions,
                    ReadFlowOfRow<Flow, State>{flow_at, state, first_site, of_row});
  };
  Launch::for_each("meniscus::engine::read_flow", nodes.count / nx, read_row, 2 + 2048 / nx);
}

template <class Launch, class Flow, class State>
void read_flow_by_node(const Flow& flow_at, const State& state, NodeRange nodes, FlowArrays to) {
  Launch::for_each(
      "meniscus::engine::read_flow", nodes.count, KOKKOS_LAMBDA(Index n) {
        const Index site = state.layout.site_of_node(nodes.first + n);
        const OneLane<typename State::Real> lane;
        decltype(flow_at(state, site, lane)) flow{};
        if (state.is_fluid_node(site)) flow = flow_at(state, site, lane);
        constexpr int dimension = State::Lattice::dimension;
        for (int c = 0; c <= dimension + Flow::extras; ++c) {
          if (c <= dimension || to.extras != nullptr) array_for(to, dimension, c)[n] = flow[c];
        }
      });
}

}  // namespace meniscus::detail
