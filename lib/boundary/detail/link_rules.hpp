#pragma once

#include <cmath>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/support/detail/device.hpp>

// `State` gives access to the streamed populations and the pseudopotential; see LatticeState.

namespace meniscus::detail {

template <class State>
MENISCUS_INLINE void apply(const LinkCopy copy, const State& state) {
  MENISCUS_UNROLL
  for (int i = 1; i < State::Lattice::directions; ++i) {
    if ((copy.directions >> i & 1U) == 0) continue;
    const bool bounces = copy.image_offset == 0;
    const int source = bounces ? opposite(i) : i;
    const Index offset = bounces ? -state.step(i) : copy.image_offset;
    const Index step = bounces ? -state.step(i) : state.step(i);
    state.population(i, copy.site) = state.population(source, step, copy.site + offset);
    for (Index site = copy.site + 1; site < copy.site + copy.count; ++site) {
      state.population(i, site) = state.population(source, step, site + offset);
    }
  }
}

template <class State>
MENISCUS_INLINE void apply(const ClosedLink link, const State& state) {
  auto& here = state.population(link.direction, link.step, link.site);
  auto& there = state.population(opposite(link.direction), -link.step, link.site - link.step);
  const auto arrived = here;
  here = there;
  there = arrived;
}

/// The mass that the curved links of a step added. Integers sum to the same total in any order, so
/// the result does not depend on the number of threads.
struct MassGain {
  static constexpr double net_unit = 0x1p-52;
  static constexpr double share_unit = 0x1p-32;

  /// Wraps round in two's complement, so that only the total must fit.
  unsigned long long net = 0;
  /// The sum of the nodes' gains without their signs.
  unsigned long long shares = 0;
};

/// No-slip at the true wall position by Ginzburg's central linear interpolation: the mass flux
/// along a link is extrapolated to vanish at the wall. A fluid at rest has no such flux, whatever
/// its density profile and force, so the wall leaves it at rest.
template <class Real>
struct CurvedWalls {
  CurvedWalls() = default;
  CurvedWalls(const Boundaries& boundaries, DeviceArrays& arrays)
      : nodes(arrays.upload("meniscus::boundary::curved_nodes", boundaries.curved_nodes)),
        links(arrays.upload("meniscus::boundary::curved_links", boundaries.curved_links)),
        interpolation(arrays.zeros<Real>("meniscus::boundary::interpolation", links.size())),
        density(arrays.zeros<Real>("meniscus::boundary::density", nodes.size())),
        share(arrays.zeros<double>("meniscus::boundary::share", nodes.size())),
        total(arrays.zeros<MassGain>("meniscus::boundary::mass_gain", 1)) {}

  /// Makes the populations that come to a node from the walls.
  template <class State>
  MENISCUS_INLINE void correct(Index k, const State& state, MassGain& sum) const {
    const CurvedNode node = nodes(k);
    double gain = 0;
    for (Index l = node.first_link; l < node.end_link; ++l) {
      const CurvedLink link = links(l);
      const Real flux_to_wall = state.population(opposite(link.direction), -link.step, node.site) -
                                state.population(link.direction, link.step, node.site + link.step);
      const Real from_wall = static_cast<Real>(link.wall_momentum) * density(k);
      const Real bounced =
          state.population(opposite(link.direction), -link.step, node.site - link.step);
      const Real f = bounced + (interpolation(l) * flux_to_wall +
                                (1 + static_cast<Real>(link.interpolation)) * from_wall);
      state.population(link.direction, link.step, node.site) = f;
      gain += f - bounced;
    }
    sum_moving_populations(k, state);
    if (!(std::fabs(gain) < 1024)) gain = 0;  // diverged, and reported elsewhere
    const long long units = static_cast<long long>(std::fabs(gain) / MassGain::share_unit) + 1;
    share(k) = static_cast<double>(units);
    sum.net += static_cast<unsigned long long>(
        static_cast<long long>(std::rint(gain / MassGain::net_unit)));
    sum.shares += static_cast<unsigned long long>(units);
  }

  /// While they are in cache, so that `repay` needs to fetch the rest population alone.
  template <class State>
  MENISCUS_INLINE void sum_moving_populations(Index k, const State& state) const {
    const Index site = nodes(k).site;
    Real sum = 0;
    MENISCUS_UNROLL
    for (int i = 1; i < State::Lattice::directions; ++i) sum += state.population(i, site);
    density(k) = sum;
  }

  MENISCUS_INLINE void add_to_total(const MassGain& sum) const {
    if (sum.shares == 0) return;
    Kokkos::atomic_add(&total(0).net, sum.net);
    Kokkos::atomic_add(&total(0).shares, sum.shares);
  }

  /// Takes a node's share of the net gain out of its rest population. Each node's own gain stands
  /// for flow along the wall and must stay: removing it lowers the order of accuracy from 2 to 1.3.
  template <class State>
  MENISCUS_INLINE void repay(Index k, const State& state) const {
    const MassGain gain = total(0);
    Real& rest = state.population(0, nodes(k).site);
    if (gain.shares != 0) {
      const double net = static_cast<double>(static_cast<long long>(gain.net)) * MassGain::net_unit;
      rest -= static_cast<Real>(net / static_cast<double>(gain.shares) * share(k));
    }
    density(k) += rest;
  }

  /// Readies a node for the next step. A flux taken from denser fluid is scaled down to the node's
  /// own density (psi^2 stands for it); otherwise liquid near a dry wall empties the node.
  template <class State>
  MENISCUS_INLINE void prepare(Index k, const State& state) const {
    if (k == 0) total(0) = MassGain{};
    const CurvedNode node = nodes(k);
    const Real psi = state.psi(node.site);
    for (Index l = node.first_link; l < node.end_link; ++l) {
      const Real inner_psi = state.psi(node.site + links(l).step);
      const Real ratio = psi < inner_psi ? psi / inner_psi : Real(1);
      interpolation(l) = static_cast<Real>(links(l).interpolation) * ratio * ratio;
    }
  }

  DeviceSpan<const CurvedNode*> nodes;
  DeviceSpan<const CurvedLink*> links;
  DeviceSpan<Real*> interpolation;  // of each link
  DeviceSpan<Real*> density;        // of each node; until `repay`, without the rest population
  DeviceSpan<double*> share;        // of each node
  DeviceSpan<MassGain*> total;
};

}  // namespace meniscus::detail
