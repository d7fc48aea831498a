#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/engine/detail/node_update.hpp>

namespace meniscus::detail {

/// The GPU's schedule: a thread a site, neighbours in memory side by side, and a kernel for each
/// stage.
template <class LaunchType>
class NodeSchedule {
 public:
  using Launch = LaunchType;
  static constexpr bool suits_gpus = true;

  NodeSchedule(const EngineSetup& setup, DeviceArrays& arrays)
      : sites_(setup.block.layout().sites) {
    const Boundaries& boundaries = setup.boundaries;
    std::vector<Index> border;
    for (Index k = boundaries.first_border_run; k < boundaries.rows.back().run; ++k) {
      for (Index i = 0; i < boundaries.runs[k].count; ++i)
        border.push_back(boundaries.runs[k].site + i);
    }
    border_ = arrays.upload("meniscus::engine::border_sites", border);
  }

  [[nodiscard]] Index parallel_parts() const { return sites_; }

  template <class State>
  void collide_border(const State& state,
                      const DeviceBoundaries<typename State::Real>& /*boundaries*/) const {
    collide_nodes("meniscus::engine::collide_border", state, Role::border, border_);
  }
  template <class State>
  void sweep_interior(const State& state,
                      const DeviceBoundaries<typename State::Real>& /*boundaries*/) const {
    collide_nodes("meniscus::engine::collide", state, Role::inner, border_);
  }

  /// The few border nodes come from a list, and the others from a pass over all sites.
  template <class State>
  static void collide_nodes(const char* label, const State& state, Role role,
                            const DeviceSpan<const Index*>& border) {
    Launch::for_each(
        label, role == Role::border ? length_of(border) : state.layout.sites,
        KOKKOS_LAMBDA(Index k) {
          const Index site = role == Role::border ? border(k) : k;
          if (state.roles(site) == role) collide_at(state, site, OneLane<typename State::Real>{});
        });
  }

  template <class State>
  static void finish(const State& state, const DeviceBoundaries<typename State::Real>& boundaries) {
    const State next = state.streamed();
    const auto copies = boundaries.copies;
    Launch::for_each(
        "meniscus::boundary::copy_links", length_of(copies),
        KOKKOS_LAMBDA(Index k) { apply(copies(k), next); });
    const auto curved = boundaries.curved;
    Launch::for_each(
        "meniscus::boundary::correct_links", length_of(curved.nodes), KOKKOS_LAMBDA(Index k) {
          MassGain gain;
          curved.correct(k, next, gain);
          curved.add_to_total(gain);
        });
    update_psi(next);
  }

  template <class State>
  static void update_psi(const State& state) {
    Launch::for_each(
        "meniscus::engine::pseudopotential", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (!state.is_fluid_node(site)) return;
          update_psi_of_node(state, site, density_at<OneLane<typename State::Real>>(state, site));
        });
  }

 private:
  Index sites_;
  DeviceSpan<const Index*> border_;
};

}  // namespace meniscus::detail
