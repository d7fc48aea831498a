#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/engine.hpp>

namespace meniscus::detail {

template <class Rule, class State>
struct CompleteLinks {
  MENISCUS_INLINE void operator()(Index k) const {
    typename Rule::Tally tally;
    rule.complete(k, state, tally);
    rule.add_tally(tally);
  }

  Rule rule;
  State state;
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
  }

  [[nodiscard]] Index parallel_parts() const { return sites_; }

  template <class State>
  void collide_border(const State& state,
                      const BoundaryRules<typename State::Real>& /*rules*/) const {
    collide_all("meniscus::engine::collide_border", state, Role::border, border_);
  }
  template <class State>
  void sweep_interior(const State& state,
                      const BoundaryRules<typename State::Real>& /*rules*/) const {
    collide_all("meniscus::engine::collide", state, Role::inner, border_);
  }

  /// The forms that need more registers have kernels of their own, so that they slow no other.
  template <class State>
  static void collide_all(const char* label, const State& state, Role role,
                          const DeviceSpan<const Index*>& border) {
    if (form_of(state.parameters) == Form::gas_viscosity)
      return collide_nodes<Form::gas_viscosity>(label, state, role, border);
    if (state.parameters.is_invariant)
      return collide_nodes<Form::invariant_any_rates>(label, state, role, border);
    collide_nodes<Form::paper_any_rates>(label, state, role, border);
  }

  /// The few border nodes come from a list, and the others from a pass over all sites.
  template <Form Of, class State>
  static void collide_nodes(const char* label, const State& state, Role role,
                            const DeviceSpan<const Index*>& border) {
    Launch::for_each(
        label, role == Role::border ? length_of(border) : state.layout.sites,
        KOKKOS_LAMBDA(Index k) {
          const Index site = role == Role::border ? border(k) : k;
          if (state.roles(site) == role)
            collide_at<Of>(state, site, OneLane<typename State::Real>{});
        });
  }

  template <class State>
  static void finish(const State& state, const BoundaryRules<typename State::Real>& rules) {
    const State next = state.streamed();
    rules.for_each([&](const auto& rule) {
      using Rule = std::decay_t<decltype(rule)>;
      if constexpr (Rule::completes_links) {
        Launch::for_each("meniscus::boundary::complete_links", length_of(rule.list.records),
                         CompleteLinks<Rule, State>{rule, next});
      }
    });
    update_psi(next);
  }

  template <class State>
  static void update_psi(const State& state) {
    Launch::for_each(
        "meniscus::engine::pseudopotential", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (state.is_fluid_node(site)) update_psi_of_node(state, site);
        });
  }

  template <class State>
  static void read_flow(const State& state, NodeRange nodes, FlowArrays to) {
    using Lanes = OneLane<typename State::Real>;
    Launch::for_each(
        "meniscus::engine::read_flow", nodes.count, KOKKOS_LAMBDA(Index n) {
          const Index site = state.layout.site_of_node(nodes.first + n);
          const auto flow = flow_of(state.parameters, surroundings_at<Lanes>(state, site),
                                    populations_at<Lanes>(state, site));
          const bool is_fluid = state.is_fluid_node(site);
          to.density[n] = is_fluid ? flow.m.density : 0;
          for (int a = 0; a < State::Lattice::dimension; ++a)
            to.velocity[a * to.stride + n] = is_fluid ? flow.u[a] : 0;
        });
  }

 private:
  Index sites_;
  DeviceSpan<const Index*> border_;
};

}  // namespace meniscus::detail
