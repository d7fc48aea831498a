#pragma once

#include <meniscus/collision/detail/incompressible.hpp>
#include <meniscus/engine/detail/kernel.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/models/immiscible/detail/interface.hpp>
#include <meniscus/support/detail/simd/flags.hpp>

// The kernels of two fluids that do not mix; see `NodeKernel` and docs/immiscible.md. Where a fluid
// is pure, a step is a plain collision, and touches little more than the populations.

namespace meniscus::detail {

template <class Real, class Lanes>
using FlagsOf = PackedFlags<Real, typename Lanes::Value>;

template <class Lanes, class Real, class Nodes, class T>
MENISCUS_INLINE auto acceleration_at(const MixtureConstants<Real>& c, const Nodes& nodes, Index x,
                                     const T& per_density) {
  NodeVector<typename Nodes::Lattice, T> acceleration;
  MENISCUS_UNROLL
  for (int a = 0; a < Nodes::Lattice::dimension; ++a) {
    T force = c.body_force[a] - T{};
    if (nodes.has(field::force)) force += Lanes::load(nodes.value(field::force, x, a));
    acceleration[a] = c.gravity[a] + force * per_density;
  }
  return acceleration;
}

/// Calls `visit(moment, stored)` for each moment that a reflection keeps. The last diagonal element
/// of the stress is taken as 0, since the trace relaxes at once.
template <class Nodes, class Moments, class Visit>
MENISCUS_INLINE void for_each_reflected(const Nodes& nodes, Index x, Moments& m,
                                        const Visit& visit) {
  constexpr int dimension = Nodes::Lattice::dimension;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) visit(m.a[a], nodes.value(field::reflected_momentum, x, a));
  MENISCUS_UNROLL
  for (int a = 0; a < dimension - 1; ++a)
    visit(m.aa[a], nodes.value(field::reflected_stress, x, a));
  MENISCUS_UNROLL
  for (int p = 0; p < Nodes::Lattice::planes; ++p)
    visit(m.ab[p], nodes.value(field::reflected_stress, x, dimension - 1 + p));
}

/// The first stage.
template <class Real>
struct CollideMixture : NodeKernel {
  static constexpr const char* label = "meniscus::immiscible::collide_and_reflect";
  static constexpr int resident_blocks = 2;
  static constexpr bool prefetches = true;
  /// It is made infinite where the speed has passed one node a step.
  static constexpr Field checked = field::earlier_fraction;

  template <class Nodes, class Lanes>
  MENISCUS_INLINE auto operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    using T = typename Lanes::Value;
    constexpr Real all_full = Real(Nodes::Lattice::directions * Profile::full);
    if constexpr (Lanes::width > 1) prefetch(nodes, 0, x);
    const T sum = density_of<typename Nodes::Lattice>(values_around<Lanes>(nodes, field::level, x));
    const T mixedness = all_full - greater<T>(sum, -sum);
    const auto flags = FlagsOf<Real, Lanes>::in(Lanes::load(nodes.value(field::flags, x)));
    const T is_or_was_mixed = flags.choose(is_mixed_flag, Real(1) - T{}, mixedness);
    const T squared_speed = any_lane_of(lanes.zero_unused(is_or_was_mixed))
                                ? collide_mixed(nodes, x, lanes, mixedness, is_or_was_mixed)
                                : collide_pure(nodes, x, lanes, sum);
    const T fault = squared_speed < Real(1) ? T{} : Real(1e35) - T{};
    if (any_lane_of(lanes.zero_unused(fault))) lanes.store(nodes.neighbour(checked, 0, x), fault);
    return fault;
  }

  template <class Nodes>
  MENISCUS_INLINE static void prefetch(const Nodes& nodes, int third, Index x) {
    nodes.prefetch(third, x, field::level);
    if (third == 2) prefetch_on_host(&nodes.value(field::flags, x) + (nodes.ahead_of(x) - x));
  }

  /// These two return the square of the speed. `side` is positive in the liquid.
  template <class Nodes, class Lanes, class T>
  MENISCUS_INLINE T collide_pure(const Nodes& nodes, Index x, const Lanes& lanes,
                                 const T& side) const {
    using Lattice = typename Nodes::Lattice;
    const auto g = acceleration_at<Lanes>(c, nodes, x,
                                          of_fluid(side, c.liquid.per_density, c.gas.per_density));
    auto node = IncompressibleNode<Real, Lattice, T>::of(
        moments_of<Lattice>(populations_at<Lanes>(nodes, x)), g);
    if constexpr (Lanes::width > 1) prefetch(nodes, 1, x);
    node.relax(with_eddies<Lanes>(node, of_fluid(side, c.liquid.tau, c.gas.tau)),
               of_fluid(side, c.liquid.kept_of_third, c.gas.kept_of_third));
    const auto f = node.populations(g);
    if constexpr (Lanes::width > 1) prefetch(nodes, 2, x);
    MENISCUS_UNROLL
    for (int i = 0; i < Lattice::directions; ++i)
      lanes.store(nodes.population(opposite(i), x), f[i]);
    return dot_of(node.u, node.u);
  }

  template <class Nodes, class Lanes, class T>
  MENISCUS_INLINE T collide_mixed(const Nodes& nodes, Index x, const Lanes& lanes,
                                  const T& mixedness, const T& is_or_was_mixed) const {
    using Lattice = typename Nodes::Lattice;
    using Terms = Interface<Real, Lanes>;
    const auto flags = FlagsOf<Real, Lanes>::in(Lanes::load(nodes.value(field::flags, x)));
    lanes.store(nodes.value(field::flags, x), flags.with(is_mixed_flag, mixedness).stored());
    const T fraction = Lanes::load(nodes.neighbour(field::fraction, 0, x));
    lanes.store(nodes.neighbour(field::earlier_fraction, 0, x), fraction);
    // A link to a wall or an open side leads to more of the same fluid.
    const auto fraction_towards = [&](int i) __attribute__((always_inline)) {
      return flags.choose(i, fraction, Lanes::load(nodes.neighbour(field::fraction, i, x)));
    };

    const auto levels = values_around<Lanes>(nodes, field::level, x);
    const auto shape = Terms::template shape_of<Lattice>(levels, c.per_slope);
    const auto for_flux = Terms::node_of(fraction, shape, c.slope);
    lanes.store(nodes.neighbour(field::flatness, 0, x), for_flux.flatness);
    lanes.store(nodes.neighbour(field::roughness, 0, x), for_flux.roughness);
    if constexpr (Lanes::width > 1) prefetch(nodes, 1, x);

    x = renewed_on_gpu(x, shape.curvature);
    const T density = c.density_at(fraction), per_density = Real(1) / density;
    const T sharp = Profile::sharpened<Real>(fraction);
    const auto g = acceleration_at<Lanes>(c, nodes, x, per_density);
    auto m = moments_of<Lattice>(populations_at<Lanes>(nodes, x));
    for_each_reflected(
        nodes, x, m, [](T & moment, const Real& stored) __attribute__((always_inline)) {
          moment += Lanes::load(stored);
        });
    auto node = IncompressibleNode<Real, Lattice, T>::of(m, g);
    // The second stage adds the same share of the new P, which leaves that of the inflow.
    lanes.store(nodes.value(field::amount, x), Lanes::load(nodes.value(field::amount, x)) -
                                                   c.uncompressed_share(fraction) * node.pressure);

    // Below the viscosity |u| |grad rho| / (2 rho), a fast interface would break up.
    const T squared_speed = dot_of(node.u, node.u);
    const T least = Real(0.5) * greater(c.density_gap, -c.density_gap) * shape.steepness *
                    fraction * (Real(1) - fraction) *
                    Lanes::sqrt_of_ratio(squared_speed + Real(1e-30), Terms::all(1));
    const auto tau_for = [&](const T& viscosity) __attribute__((always_inline)) {
      return with_eddies<Lanes>(node,
                                Real(0.5) + Real(3) * per_density * greater(viscosity, least));
    };
    node.relax_as_laminate(shape.normal, tau_for(c.viscosity_along(sharp)),
                           tau_for(c.viscosity_across(sharp)));
    // A reflection keeps no third moments, so they must relax at once.
    node.relax_third_moments(if_positive(
        is_or_was_mixed, T{}, of_fluid(levels[0], c.liquid.kept_of_third, c.gas.kept_of_third)));
    if constexpr (Lanes::width > 1) prefetch(nodes, 2, x);
    x = renewed_on_gpu(x, node.stress.ab[0]);
    reflect_and_stream(nodes, x, lanes, node.populations(g), node.carried_momentum(),
                       c.surface_tension * shape.curvature, fraction, fraction_towards);
    return squared_speed;
  }

  /// Each population meets a change of the density as a wave does, and a part of it returns. The
  /// flux is then the same at both ends of a link, and the stress jumps by the Laplace pressure.
  template <class Nodes, class Lanes, class All, class T, class Fractions>
  MENISCUS_INLINE void reflect_and_stream(const Nodes& nodes, Index x, const Lanes& lanes,
                                          const All& f, const All& carried, const T& laplace,
                                          const T& here, const Fractions& fraction_towards) const {
    using Lattice = typename Nodes::Lattice;
    const T twice_density = Real(2) * c.density_at(here);
    const T rest = Real(1) - here;
    const T pull = Real(3) * laplace / (here * here + rest * rest);
    All reflected;
    reflected[0] = T{};
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i) {
      const T there = fraction_towards(i), rise = there - here, other = Real(1) - there;
      // The rise of the sharpened fraction is written so that it is exactly 0 with `rise`.
      const T below = there * there + other * other;
      const T tension =
          Real(lattice_weight(Lattice::dimension, i)) * pull * (there * rest + here * other);
      const T part = rise * (c.density_gap * (f[i] - carried[i]) * below - tension) /
                     (below * (twice_density + c.density_gap * rise));
      lanes.store(nodes.population(opposite(i), x), f[i] - part);
      reflected[opposite(i)] = part;
    }
    auto m = moments_of<Lattice>(reflected);
    lanes.store(nodes.population(0, x), f[0] + m.density);
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension - 1; ++a) m.aa[a] -= m.aa[Lattice::dimension - 1];
    for_each_reflected(
        nodes, x, m, [&](const T& moment, Real& stored) __attribute__((always_inline)) {
          lanes.store(stored, moment);
        });
  }

  template <class T>
  MENISCUS_INLINE static T of_fluid(const T& side, Real of_liquid, Real of_gas) {
    return if_positive<T>(side, of_liquid - T{}, of_gas - T{});
  }
  template <class Lanes, class Node, class T>
  [[nodiscard]] MENISCUS_INLINE T with_eddies(const Node& node, const T& tau) const {
    return c.eddy_coefficient == 0 ? tau
                                   : node.template with_eddies<Lanes>(tau, c.eddy_coefficient);
  }

  MixtureConstants<Real> c;
};

/// The second stage. It moves the liquid with the volumes that have crossed the links.
template <class Real>
struct CarryFraction : NodeKernel {
  static constexpr const char* label = "meniscus::immiscible::carry_fraction";

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    using Lattice = typename Nodes::Lattice;
    using Terms = Interface<Real, Lanes>;
    using T = typename Lanes::Value;
    const auto flags = FlagsOf<Real, Lanes>::in(Lanes::load(nodes.value(field::flags, x)));
    if (!any_lane_of(lanes.zero_unused(flags.choose(is_mixed_flag, Terms::all(1), T{})))) return;

    const T here = Lanes::load(nodes.neighbour(field::earlier_fraction, 0, x));
    const T rest = Lanes::load(nodes.population(0, x));
    const auto node_towards = [&](int i) __attribute__((always_inline)) {
      return typename Terms::Node{Lanes::load(nodes.neighbour(field::earlier_fraction, i, x)),
                                  Lanes::load(nodes.neighbour(field::flatness, i, x)),
                                  Lanes::load(nodes.neighbour(field::roughness, i, x))};
    };
    T pressure = rest, lost{};
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i) {
      const T arrived = Lanes::load(nodes.population(opposite(i), x));
      pressure += arrived;
      const T volume = Lanes::load(nodes.departed_against(opposite(i), x)) - arrived;
      const T there = Lanes::load(nodes.neighbour(field::earlier_fraction, i, x));
      const T speed = Real(1 / (6 * lattice_weight(Lattice::dimension, i))) * volume;
      T loss = volume * (Terms::carried_fraction(here, there, speed) - here);
      if (i <= 2 * Lattice::dimension)
        loss -= Terms::template restoring_flux<Lattice::dimension>(node_towards(0), node_towards(i),
                                                                   c.mobility);
      lost += flags.choose(i, T{}, loss);
    }
    const T amount =
        Lanes::load(nodes.value(field::amount, x)) + (c.uncompressed_share(here) * pressure - lost);
    const T density = c.density_at(here);
    const T compression = pressure * density * c.per_greater_density;
    const T fraction = Terms::fraction_of(here + (amount - here) / (Real(1) + compression));
    lanes.store(nodes.value(field::amount, x), amount + (here - fraction) * compression);
    lanes.store(nodes.neighbour(field::fraction, 0, x), fraction);
    lanes.store(nodes.neighbour(field::level, 0, x), Terms::level_of(fraction));
    // The pressure stays as it is, while the density changes.
    lanes.store(nodes.population(0, x),
                rest + pressure * c.density_gap * (here - fraction) / c.density_at(fraction));
  }

  MixtureConstants<Real> c;
};

/// Stands in for the second stage when a state has been written. It rounds as that does.
template <class Real>
struct FindLevel : NodeKernel {
  static constexpr const char* label = "meniscus::immiscible::find_level";

  template <class Nodes, class Lanes>
  MENISCUS_INLINE void operator()(const Nodes& nodes, Index x, const Lanes& lanes) const {
    const auto fraction = Lanes::load(nodes.neighbour(field::fraction, 0, x));
    lanes.store(nodes.neighbour(field::level, 0, x), Interface<Real, Lanes>::level_of(fraction));
  }
};

/// Returns the nodes' flow; see flow_transfer.hpp.
template <class Real>
struct FlowOfMixture {
  static constexpr int extras = MixtureExtras::count;

  template <class Nodes, class Lanes>
  MENISCUS_INLINE auto operator()(const Nodes& nodes, Index x, const Lanes& /*lanes*/) const {
    using Lattice = typename Nodes::Lattice;
    const auto fraction = Lanes::load(nodes.neighbour(field::fraction, 0, x));
    const auto density = c.density_at(fraction);
    const auto g = acceleration_at<Lanes>(c, nodes, x, Real(1) / density);
    const auto m = moments_of<Lattice>(populations_at<Lanes>(nodes, x));
    FlowValues<Lattice, typename Lanes::Value, extras> values{{density}};
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a)
      values[1 + a] =
          m.a[a] + Lanes::load(nodes.value(field::reflected_momentum, x, a)) + Real(0.5) * g[a];
    values[1 + Lattice::dimension + MixtureExtras::fraction] = fraction;
    values[1 + Lattice::dimension + MixtureExtras::pressure] = Real(1.0 / 3) * density * m.density;
    return values;
  }
  template <class Nodes>
  MENISCUS_INLINE static void prefetch(const Nodes& nodes, int third, Index x) {
    nodes.prefetch(third, x, field::fraction);
  }

  MixtureConstants<Real> c;
};

}  // namespace meniscus::detail
