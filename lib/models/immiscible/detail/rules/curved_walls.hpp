#pragma once

#include <meniscus/boundary/detail/kinds/interpolated_wall.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>

namespace meniscus::detail {

/// The rule of `InterpolatedWall` for two fluids. Its populations carry volumes, so no density
/// enters, and each fluid's net gain is removed from that fluid.
template <class Real>
struct CurvedWalls : InterpolatedWall::Records {
  /// The `WallGain` of the gas, and then that of the liquid.
  using Tally = IntegerSums<2 * WallGain::count>;

  struct CompleteLinks : BoundaryRule::CompleteLinks {
    using Tally = CurvedWalls::Tally;
  };
  struct RestoreVolumes {
    static constexpr const char* label = "meniscus::immiscible::restore_volumes";
  };
  struct Prepare {
    static constexpr const char* label = "meniscus::immiscible::prepare_walls";
    double share_of_speed;
  };

  CurvedWalls(const InterpolatedWall& found, RuleSetup& setup)
      : Records(found, setup),
        shares(setup.zeros<Array<double, 2>>("shares_of_gain", list.records.size())),
        totals(setup.zeros<WallGain>("volume_gains", 2)),
        share_of_speed(setup.zeros<double>("share_of_wall_speed", 1)) {}

  template <class State>
  MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state,
                             Tally& sum) const {
    const InterpolatedWall::Node node = list.records(k);
    const auto& nodes = state.nodes_of(node.run);
    const Index x = nodes.x_of(node.site);
    double gain = 0;
    for (Index l = node.first_link; l < node.end_link; ++l) {
      const InterpolatedWall::Link link = links(l);
      const int to_wall = opposite(link.direction);
      double change = 0;
      if (link.interpolation != 0)
        change = link.interpolation *
                 (nodes.population(to_wall, x) - nodes.departed_against(to_wall, x));
      if (wall_momenta.size() != 0)
        change += (1 + link.interpolation) * wall_momenta(l) * share_of_speed(0);
      const Real bounced = nodes.departed_against(link.direction, x);
      const Real f = bounced + static_cast<Real>(change);
      nodes.population(link.direction, x) = f;
      gain += f - bounced;
    }
    const double fraction = nodes.neighbour(field::fraction, 0, x);
    MENISCUS_UNROLL
    for (int fluid = 0; fluid < 2; ++fluid) {
      const double part = gain * (fluid == 0 ? 1 - fraction : fraction);
      WallGain own;
      shares(k)[fluid] = part == 0 ? 0 : own.add(part, part);
      for (int i = 0; i < WallGain::count; ++i)
        sum.sums[fluid * WallGain::count + i] += own.sums[i];
    }
  }

  MENISCUS_INLINE void add_tally(const Tally& sum) const {
    for (int fluid = 0; fluid < 2; ++fluid) {
      WallGain gain;
      for (int i = 0; i < WallGain::count; ++i)
        gain.sums[i] = sum.sums[fluid * WallGain::count + i];
      gain.add_to(totals(fluid));
    }
  }

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    if (!exists_on_any_rank) return;
    if (moment == Moment::correct) {
      for (int fluid = 0; fluid < 2 && passes.network != nullptr; ++fluid)
        sum_over_ranks(DeviceSpan<WallGain*>(totals.data() + fluid, 1), links.size() != 0,
                       *passes.network);
      passes.run(RestoreVolumes{}, list.size(), *this);
    }
    if (moment == Moment::prepare_step) passes.run(Prepare{1}, 1, *this);
    // A wall that started at its full speed would excite the lattice's staggered momentum.
    if (moment == Moment::prepare_first_step) passes.run(Prepare{0.5}, 1, *this);
  }

  template <class State>
  MENISCUS_INLINE void apply(RestoreVolumes /*pass*/, Index k, const State& state) const {
    const Index site = list.records(k).site;
    const double gas = shares(k)[0] == 0 ? 0 : totals(0).net_per_share() * shares(k)[0];
    const double liquid = shares(k)[1] == 0 ? 0 : totals(1).net_per_share() * shares(k)[1];
    const Real fraction = state.neighbour(field::fraction, 0, site);
    state.population(0, site) -= static_cast<Real>(gas + liquid);
    state.value(field::amount, site) +=
        static_cast<Real>((fraction - c.uncompressed_share(fraction)) * (gas + liquid) - liquid);
  }

  template <class State>
  MENISCUS_INLINE void apply(Prepare pass, Index /*k*/, const State& /*state*/) const {
    totals(0) = totals(1) = WallGain{};
    share_of_speed(0) = pass.share_of_speed;
  }

  DeviceSpan<Array<double, 2>*> shares;
  DeviceSpan<WallGain*> totals;
  DeviceSpan<double*> share_of_speed;
  MixtureConstants<Real> c{};
};

}  // namespace meniscus::detail
