#pragma once

#include <meniscus/solver/detail/engine.hpp>
#include <meniscus/solver/detail/node_update.hpp>

namespace meniscus::detail {

/// The GPU's schedule: a thread a site, neighbours in memory side by side, and a kernel for each
/// stage.
template <class LaunchType>
class NodeSchedule {
 public:
  using Launch = LaunchType;

  NodeSchedule(const EngineSetup& setup, DeviceArrays& /*arrays*/)
      : sites_(setup.block.layout().sites) {}

  [[nodiscard]] Index parallel_parts() const { return sites_; }

  /// Collides and streams, makes the missing populations, and updates the nodes' pseudopotential.
  template <class State>
  static void sweep(const State& state, const DeviceBoundaries<typename State::Real>& boundaries) {
    Launch::for_each(
        "meniscus::solver::collide", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (state.is_fluid_node(site)) collide_at(state, site, OneLane<typename State::Real>{});
        });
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
    update_psi(next, boundaries);
  }

  template <class State>
  static void update_psi(const State& state,
                         const DeviceBoundaries<typename State::Real>& /*boundaries*/) {
    Launch::for_each(
        "meniscus::solver::pseudopotential", state.layout.sites, KOKKOS_LAMBDA(Index site) {
          if (!state.is_fluid_node(site)) return;
          update_psi_of_node(state, site, density_at<OneLane<typename State::Real>>(state, site));
        });
  }

 private:
  Index sites_;
};

}  // namespace meniscus::detail
