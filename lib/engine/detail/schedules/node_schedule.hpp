#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/schedules/step.hpp>
#include <meniscus/engine/detail/transfer.hpp>

namespace meniscus::detail {

template <class Rule, class State, bool IsTallied = !std::is_empty_v<typename Rule::Tally>>
struct CompleteLinks {
  MENISCUS_INLINE void operator()(Index k) const {
    typename Rule::Tally nothing;
    rule.complete(k, state, nothing);
  }

  Rule rule;
  State state;
};

template <class Rule, class State>
struct CompleteLinks<Rule, State, true> {
  using Tally = typename Rule::Tally;

  MENISCUS_INLINE void operator()(Index k, Tally& tally) const { rule.complete(k, state, tally); }
  MENISCUS_INLINE void add_tally(const Tally& tally) const { rule.add_tally(tally); }

  Rule rule;
  State state;
};

template <class Launch, class State>
void complete_links(const State& state, const BoundaryRules<typename State::Real>& rules) {
  rules.for_each([&](const auto& rule) {
    using Rule = std::decay_t<decltype(rule)>;
    if constexpr (Rule::completes_links) {
      Launch::for_each("meniscus::boundary::complete_links", rule.list.size(),
                       CompleteLinks<Rule, State>{rule, state});
    }
  });
}

/// Calls `visit` with the form for any rates, as a type. The forms that need more registers then
/// have kernels of their own, and slow no other.
template <class Real, class Visit>
void with_general_form(const NodeParameters<Real>& parameters, const Visit& visit) {
  if (form_of(parameters) == Form::gas_viscosity) {
    if (parameters.is_invariant)
      return visit(std::integral_constant<Form, Form::invariant_gas_viscosity>{});
    return visit(std::integral_constant<Form, Form::paper_gas_viscosity>{});
  }
  if (parameters.is_invariant)
    return visit(std::integral_constant<Form, Form::invariant_any_rates>{});
  visit(std::integral_constant<Form, Form::paper_any_rates>{});
}

/// The few border nodes come from a list, and the others from a pass over all sites.
template <Form Of, class State>
struct CollideNodes {
  static constexpr int resident_blocks = 2;

  MENISCUS_INLINE void operator()(Index k) const {
    const Index site = role == Role::border ? border(k) : k;
    if (state.sites.roles(site) == role)
      collide_at<Of>(state, site, OneLane<typename State::Real>{});
  }

  State state;
  Role role;
  DeviceSpan<const Index*> border;
};

/// The GPU's schedule. Each stage of a step is a kernel of its own with one thread for each site,
/// so that neighbouring threads read neighbouring memory.
template <class LaunchType>
class NodeSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = true;

  NodeSchedule(const EngineSetup& setup, DeviceArrays& arrays)
      : sites_(setup.block.layout().sites) {
    const Boundaries& boundaries = setup.boundaries;
    std::vector<Index> border;
    for (Index k = boundaries.first_border_run; k < boundaries.row_starts.back(); ++k) {
      for (Index i = 0; i < boundaries.runs[k].count; ++i)
        border.push_back(boundaries.runs[k].site + i);
    }
    border_ = arrays.upload("meniscus::engine::border_sites", border);
    if (setup.exchanges.sends_psi_early)
      sent_ = arrays.upload("meniscus::engine::sent_sites", sites_of(setup.exchanges.nodes.sent));
  }

  [[nodiscard]] static bool pairs_steps() { return false; }
  [[nodiscard]] Index parallel_parts() const { return sites_; }

  template <class State>
  void collide_border(const Step<State>& step) const {
    collide_all("meniscus::engine::collide_border", step.state, Role::border, border_, step.heat);
  }
  template <class State>
  void sweep(const Step<State>& step) const {
    collide_all("meniscus::engine::collide", step.state, Role::inner, border_, step.heat);
  }
  template <class State>
  void finish_sent_nodes(const Step<State>& step) const {
    complete_links<Launch>(step.state.streamed(), step.rules);
    if (sent_.size() != 0) update_psi_at(step.state.streamed(), sent_);
  }
  template <class State>
  static void finish(const Step<State>& step) {
    update_psi(step.state.streamed(), step.heat);
  }

  template <class State>
  static void collide_all(const char* label, const State& state, Role role,
                          const DeviceSpan<const Index*>& border,
                          const HeatSweep<typename State::Real>& heat) {
    with_general_form(state.parameters, [&](auto form) {
      Launch::for_each(label, role == Role::border ? length_of(border) : state.layout.sites,
                       CollideNodes<decltype(form)::value, State>{state, role, border});
    });
    if (heat.mode == HeatMode::transport) conduct_nodes(state, heat.parameters(), role, border);
  }

  /// Within the collision, this would take registers that a GPU cannot spare.
  template <class State>
  static void conduct_nodes(const State& state, const HeatParameters<typename State::Real>& c,
                            Role role, const DeviceSpan<const Index*>& border) {
    Launch::for_each(
        "meniscus::engine::conduct", role == Role::border ? length_of(border) : state.layout.sites,
        KOKKOS_LAMBDA(Index k) {
          const Index site = role == Role::border ? border(k) : k;
          if (state.sites.roles(site) == role)
            conduct_at(state, c, site, OneLane<typename State::Real>{});
        });
  }

  template <class State>
  static void update_psi(const State& state, const HeatSweep<typename State::Real>& heat) {
    if (heat.mode != HeatMode::none) return update_thermal_state(state, heat);
    update_psi_at(state, {});
  }

  /// An empty list stands for all sites. With one kernel for both, a sent value has the same bits
  /// as the one that its owner computes again later.
  template <class State>
  static void update_psi_at(const State& state, const DeviceSpan<const Index*>& list) {
    const bool is_listed = list.size() != 0;
    Launch::for_each(
        "meniscus::engine::pseudopotential", is_listed ? length_of(list) : state.layout.sites,
        KOKKOS_LAMBDA(Index k) {
          const Index site = is_listed ? list(k) : k;
          if (state.is_fluid_node(site)) update_psi_of_node(state, site);
        });
  }

  template <class State>
  static void update_thermal_state(const State& state,
                                   const HeatSweep<typename State::Real>& heat) {
    if (heat.mode == HeatMode::transport) copy_enthalpy<Launch>(state, heat.copies);
    const auto c = heat.parameters();
    const HeatMode mode = heat.mode;
    Launch::for_each(
        "meniscus::engine::thermal_state", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (state.is_fluid_node(site)) update_thermal_state_of_node(state, c, mode, site);
        });
  }

  template <class State>
  static void read_flow(const State& state, NodeRange nodes, FlowArrays to) {
    read_flow_by_node<Launch>(state, nodes, to);
  }

 private:
  Index sites_;
  DeviceSpan<const Index*> border_, sent_;
};

}  // namespace meniscus::detail
