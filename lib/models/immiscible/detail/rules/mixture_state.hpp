#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/models/immiscible/detail/immiscible_stages.hpp>

namespace meniscus::detail {

/// Builds a new state, derives what a checkpoint leaves out, and sums over the nodes.
template <class Real>
struct MixtureState : BoundaryRule {
  using Terms = Interface<Real, OneLane<Real>>;

  /// A node's pressure and velocity lie in its first populations until then.
  struct MakePopulations {
    static constexpr const char* label = "meniscus::immiscible::initial_populations";
  };
  struct TakeUp {
    static constexpr const char* label = "meniscus::immiscible::take_up";
  };
  /// Each of the `MixtureSums` is split into a coarse and a fine part, so that it loses no digit.
  struct Sum {
    static constexpr const char* label = "meniscus::immiscible::sum";
    static constexpr double coarse = 0x1p-24, fine = 0x1p-52;
    using Tally = IntegerSums<8>;
  };

  explicit MixtureState(RuleSetup& setup)
      : total(setup.zeros<typename Sum::Tally>("mixture_sums", 1)) {}

  template <class Passes>
  void act(Moment moment, const Passes& passes) const {
    const Index sites = passes.state.layout.sites;
    if (moment == Moment::start_populations) passes.run(MakePopulations{}, sites, *this);
    if (moment == Moment::after_load) passes.run(TakeUp{}, sites, *this);
  }

  template <class Passes>
  [[nodiscard]] MixtureSums sums(const Passes& passes) const {
    const typename Sum::Tally nothing{};
    copy_to_device(total, &nothing);
    passes.run(Sum{}, passes.state.layout.sites, *this);
    const auto found = to_host(total)[0].sums;
    const auto value = [&](int i) {
      return static_cast<double>(static_cast<long long>(found[2 * i])) * Sum::coarse +
             static_cast<double>(static_cast<long long>(found[2 * i + 1])) * Sum::fine;
    };
    return {value(0), value(1), value(2), value(3)};
  }

  template <class State>
  MENISCUS_INLINE void apply(MakePopulations /*pass*/, Index site, const State& state) const {
    using Lattice = typename State::Lattice;
    if (!state.is_fluid_node(site)) return;
    Real& fraction = state.neighbour(field::fraction, 0, site);
    state.value(field::amount, site) = fraction;
    fraction = Terms::fraction_of(fraction);
    state.value(field::flags, site) = 0;
    const Real per_density = 1 / c.density_at(fraction);
    IncompressibleNode<Real, Lattice, Real> node{3 * state.population(0, site) * per_density};
    auto behind = acceleration_at<OneLane<Real>>(c, state, site, per_density);
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) {
      node.u[a] = state.population(1 + a, site);
      behind[a] = -behind[a];
    }
    const auto f = node.populations(behind);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i) state.population(i, site) = f[i];
    Moments<Lattice, Real> unused{};
    for_each_reflected(state, site, unused, [](Real /*moment*/, Real& stored) { stored = 0; });
  }

  /// A checkpoint's flags may be of other sides, so `BlockedLinks` then sets those of the links
  /// anew.
  template <class State>
  MENISCUS_INLINE void apply(TakeUp /*pass*/, Index site, const State& state) const {
    if (!state.is_fluid_node(site)) return;
    state.neighbour(field::earlier_fraction, 0, site) = state.neighbour(field::fraction, 0, site);
    Real& flags = state.value(field::flags, site);
    flags = PackedFlags<Real>::of(0)
                .with(is_mixed_flag, PackedFlags<Real>::in(flags).choose(is_mixed_flag, 1, 0))
                .stored();
  }

  template <class State>
  MENISCUS_INLINE void apply(Sum /*pass*/, Index site, const State& state,
                             typename Sum::Tally& tally) const {
    if (!state.is_fluid_node(site)) return;
    const Real fraction = state.neighbour(field::fraction, 0, site);
    const double amount = state.value(field::amount, site);
    const double pressure =
        double{c.density_at(fraction)} / 3 *
        density_of<typename State::Lattice>(populations_at<OneLane<Real>>(state, site));
    const double sharp = Profile::sharpened<Real>(fraction);
    const Array<double, 4> terms{
        {amount + 3 * pressure * c.per_greater_density * c.dense_share(fraction), amount,
         (1 - sharp) * pressure, sharp * pressure}};
    MENISCUS_UNROLL
    for (int i = 0; i < 4; ++i) {
      if (!(std::fabs(terms[i]) < 1024))
        continue;  // the run has diverged, which is reported elsewhere
      const auto whole = static_cast<long long>(terms[i] / Sum::coarse);
      const double rest = terms[i] - static_cast<double>(whole) * Sum::coarse;
      tally.sums[2 * i] += static_cast<unsigned long long>(whole);
      tally.sums[2 * i + 1] +=
          static_cast<unsigned long long>(static_cast<long long>(rest / Sum::fine));
    }
  }
  MENISCUS_INLINE void add_tally(const typename Sum::Tally& tally) const { tally.add_to(total(0)); }

  DeviceSpan<typename Sum::Tally*> total;
  MixtureConstants<Real> c{};
};

}  // namespace meniscus::detail
