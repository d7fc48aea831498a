#pragma once

#include <algorithm>
#include <meniscus/engine/detail/schedules/node_schedule.hpp>
#include <meniscus/engine/detail/sites/sparse_nodes.hpp>

namespace meniscus::detail {

/// A fluid node, by the number of its `StoredRun` and its place in that run.
struct RunNode {
  Place run, x;
};

template <Form Of, class State>
struct CollideRunNodes {
  static constexpr int resident_blocks = 2;

  MENISCUS_INLINE void operator()(Index k) const {
    const RunNode node = nodes(k);
    collide_at<Of>(RunState<State>(state, state.parameters, node.run), node.x,
                   OneLane<typename State::Real>{});
  }

  State state;
  DeviceSpan<const RunNode*> nodes;
};

template <class State>
struct UpdatePsiOfRunNodes {
  MENISCUS_INLINE void operator()(Index k) const {
    const RunNode node = nodes(k);
    update_psi_of_node(RunState<State>(state, state.parameters, node.run), node.x);
  }

  State state;
  DeviceSpan<const RunNode*> nodes;
};

template <class State>
struct ConductRunNodes {
  MENISCUS_INLINE void operator()(Index k) const {
    const RunNode node = nodes(k);
    conduct_at(RunState<State>(state, state.parameters, node.run), c, node.x,
               OneLane<typename State::Real>{});
  }

  State state;
  HeatParameters<typename State::Real> c;
  DeviceSpan<const RunNode*> nodes;
};

template <class State>
struct UpdateThermalRunNodes {
  MENISCUS_INLINE void operator()(Index k) const {
    const RunNode node = nodes(k);
    update_thermal_state_of_node(RunState<State>(state, state.parameters, node.run), c, mode,
                                 node.x);
  }

  State state;
  HeatParameters<typename State::Real> c;
  HeatMode mode;
  DeviceSpan<const RunNode*> nodes;
};

/// The GPU's schedule for sparse storage, with one thread for each fluid node. The threads of a run
/// read the same record, and then neighbouring values.
template <class LaunchType>
class SparseNodeSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = true;

  SparseNodeSchedule(const EngineSetup& setup, DeviceArrays& arrays) {
    const Boundaries& boundaries = setup.boundaries;
    std::vector<Index> sent_sites;
    if (setup.exchanges.sends_psi_early) sent_sites = sites_of(setup.exchanges.nodes.sent);
    std::vector<RunNode> nodes, sent;
    std::size_t inner_nodes = 0;
    for (Index k = 0; k < boundaries.row_starts.back(); ++k) {
      for (Index x = 0; x < boundaries.runs[k].count; ++x) {
        nodes.push_back({static_cast<Place>(k), static_cast<Place>(x)});
        if (std::binary_search(sent_sites.begin(), sent_sites.end(), boundaries.runs[k].site + x))
          sent.push_back(nodes.back());
      }
      if (k < boundaries.first_border_run) inner_nodes = nodes.size();
    }
    all_ = arrays.upload("meniscus::engine::run_nodes", nodes);
    inner_ = DeviceSpan<const RunNode*>(all_.data(), inner_nodes);
    border_ = DeviceSpan<const RunNode*>(all_.data() + inner_nodes, nodes.size() - inner_nodes);
    sent_ = arrays.upload("meniscus::engine::sent_nodes", sent);
  }

  [[nodiscard]] static bool pairs_steps() { return false; }
  [[nodiscard]] Index parallel_parts() const { return length_of(all_); }

  template <class State>
  void collide_border(const Step<State>& step) const {
    collide("meniscus::engine::collide_border", step.state, border_, step.heat);
  }
  template <class State>
  void sweep(const Step<State>& step) const {
    collide("meniscus::engine::collide", step.state, inner_, step.heat);
  }
  template <class State>
  void finish_sent_nodes(const Step<State>& step) const {
    complete_links<Launch>(step.state.streamed(), step.rules);
    Launch::for_each("meniscus::engine::pseudopotential", length_of(sent_),
                     UpdatePsiOfRunNodes<State>{step.state.streamed(), sent_});
  }
  template <class State>
  void finish(const Step<State>& step) const {
    update_psi(step.state.streamed(), step.heat);
  }

  template <class State>
  void update_psi(const State& state, const HeatSweep<typename State::Real>& heat) const {
    if (heat.mode == HeatMode::none) {
      return Launch::for_each("meniscus::engine::pseudopotential", length_of(all_),
                              UpdatePsiOfRunNodes<State>{state, all_});
    }
    if (heat.mode == HeatMode::transport) copy_enthalpy<Launch>(state, heat.copies);
    Launch::for_each("meniscus::engine::thermal_state", length_of(all_),
                     UpdateThermalRunNodes<State>{state, heat.parameters(), heat.mode, all_});
  }

  template <class State>
  static void read_flow(const State& state, NodeRange nodes, FlowArrays to) {
    read_flow_by_node<Launch>(state, nodes, to);
  }

 private:
  template <class State>
  static void collide(const char* label, const State& state,
                      const DeviceSpan<const RunNode*>& nodes,
                      const HeatSweep<typename State::Real>& heat) {
    with_general_form(state.parameters, [&](auto form) {
      Launch::for_each(label, length_of(nodes),
                       CollideRunNodes<decltype(form)::value, State>{state, nodes});
    });
    if (heat.mode != HeatMode::transport) return;
    Launch::for_each("meniscus::engine::conduct", length_of(nodes),
                     ConductRunNodes<State>{state, heat.parameters(), nodes});
  }

  DeviceSpan<const RunNode*> all_, inner_, border_, sent_;
};

}  // namespace meniscus::detail
