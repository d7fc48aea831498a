#pragma once

#include <algorithm>
#include <meniscus/collision/detail/source_coefficients.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

/// The rates of the liquid. Without a `GasViscosity` they hold everywhere.
struct RelaxationRates {
  double shear;         // s_p
  double bulk;          // s_e
  double third_order;   // s_q
  double fourth_order;  // s_epsilon
};

/// Makes tau linear in the density between the two phases, and constant beyond them.
struct GasViscosity {
  double tau;
  Coexistence phases;
  /// A rate that the user gave is the same everywhere. The others follow the local tau.
  bool bulk_is_fixed, third_order_is_fixed, fourth_order_is_fixed;
};

/// The parameters of a problem that the update of a node depends on, in double precision.
struct NodePhysics {
  RelaxationRates rates;
  SourceCoefficients source;
  /// The external force density is constant_force + force_per_density * rho.
  std::array<double, 3> constant_force, force_per_density;
  SquaredPseudopotential squared_psi;
  std::optional<GasViscosity> gas;
};

/// The constants of the collision that contain a relaxation rate. `Rate` is a scalar if all nodes
/// share the rates, and otherwise it holds one value for each node.
template <class Rate>
struct Relaxation {
  Rate s_p, s_p_over_3, s_p_over_9, force_weight, s_q, s_q_over_3;
  Rate bulk_excess, fourth_order_excess;  // s_e / s_p - 1 and s_epsilon / s_p - 1
  // The coefficients of S Q_m.
  Rate k1, k2, fourth, along, across, beside, skew;
  // These are for the invariant scheme alone. Those of F_m contain the factor `even_forcing`.
  Rate even_forcing;  // 1 - s_p / 2
  Rate normal_stress, curvature, cubic, carried, carried_beside;
  Rate crossed;  // 2 - s_q
  Rate mixed, shear, shear_beside, flux, flux_beside;
};

/// How the rates depend on the density; see `local_relaxation`.
template <class Real>
struct RateLaw {
  bool varies;
  Real tau_offset, tau_slope, least_tau, greatest_tau;
  /// s_q is a ratio of two linear functions of tau, whose constant terms come first.
  Array<Real, 2> third_order_above, third_order_below;
  /// The reciprocals of the liquid's s_p, s_q, 1 - s_p / 2 and 2 - s_q.
  Real per_s_p, per_s_q, per_even_forcing, per_two_minus_s_q;
  /// Each of these is its rate if the rate is fixed, and otherwise 0.
  Real fixed_bulk, fixed_fourth_order;
};

/// The parameters of NodePhysics, converted to the precision of a kernel. Products of constants are
/// computed once here, so that the kernel does not compute them at every node.
template <class Real>
struct NodeParameters {
  NodeParameters() = default;
  explicit NodeParameters(const NodePhysics& physics)
      : relaxation(relaxation_of(physics.rates, physics.source)),
        rate_law(rate_law_of(physics)),
        is_invariant(physics.source.is_invariant),
        even_rates_differ(physics.rates.bulk != physics.rates.shear ||
                          physics.rates.fourth_order != physics.rates.shear ||
                          rate_law.fixed_bulk != 0 || rate_law.fixed_fourth_order != 0),
        intervals_per_density(real(physics.squared_psi.intervals_per_density)) {
    for (int i = 0; i < 3; ++i) constant_force[i] = real(physics.constant_force[i]);
    for (int i = 0; i < 3; ++i) force_per_density[i] = real(physics.force_per_density[i]);
    for (int i = 0; i < 5; ++i) psi_numerator[i] = real(physics.squared_psi.ratio.numerator[i]);
    for (int i = 0; i < 4; ++i) psi_denominator[i] = real(physics.squared_psi.ratio.denominator[i]);
  }

  Relaxation<Real> relaxation;
  RateLaw<Real> rate_law;
  bool is_invariant, even_rates_differ;
  Array<Real, 3> constant_force, force_per_density;
  Array<Real, 5> psi_numerator;
  Array<Real, 4> psi_denominator;
  Real intervals_per_density;

 private:
  static Real real(double value) { return static_cast<Real>(value); }

  static Relaxation<Real> relaxation_of(const RelaxationRates& s, const SourceCoefficients& q) {
    Relaxation<Real> r;
    r.s_p = real(s.shear);
    r.s_p_over_3 = real(s.shear / 3);
    r.s_p_over_9 = real(s.shear / 9);
    r.force_weight = real(2 - s.shear / 2);
    r.s_q = real(s.third_order);
    r.s_q_over_3 = real(s.third_order / 3);
    r.bulk_excess = real(s.bulk / s.shear - 1);
    r.fourth_order_excess = real(s.fourth_order / s.shear - 1);
    r.even_forcing = real(1 - s.shear / 2);

    // The kernel works with the sums of force.hpp, which are 3 g, 4 psi_ab and 2 psi_abb. Those
    // factors, the sign of Z_ab = -g_a g_b and the relaxation rate are all folded into each
    // coefficient.
    r.k1 = real(-s.shear * q.k1 / 9);
    r.k2 = real(-s.shear * q.k2 / 9);
    r.fourth = real(-s.shear * q.fourth / 9);
    r.along = real(-s.third_order * q.along / 9);
    r.across = real(-s.third_order * q.across / 9);
    r.beside = real(-s.third_order * q.beside / 9);
    r.skew = real(-s.third_order * q.skew / 9);
    r.mixed = real(-s.third_order * q.mixed / 9);
    r.normal_stress = real((1 - s.shear / 2) * q.normal_stress / 3);
    r.curvature = real((1 - s.shear / 2) * q.curvature / 2);
    r.crossed = real(2 - s.third_order);
    r.cubic = real(-3 * (1 - s.shear / 2));
    r.carried = real((1 - s.shear / 2) * q.carried / 2);
    r.carried_beside = real((1 - s.shear / 2) * q.carried_beside / 2);
    r.shear = real(s.shear * q.shear / 6);
    r.shear_beside = real(s.shear * q.shear_beside / 6);
    r.flux = real((1 - s.third_order / 2) * q.flux / 2);
    r.flux_beside = real((1 - s.third_order / 2) * q.flux_beside / 2);
    return r;
  }

  static RateLaw<Real> rate_law_of(const NodePhysics& physics) {
    RateLaw<Real> law{};
    if (!physics.gas) return law;
    const GasViscosity& gas = *physics.gas;
    const RelaxationRates& s = physics.rates;
    const double tau = 1 / s.shear;
    const double slope = (tau - gas.tau) / (gas.phases.liquid_density - gas.phases.gas_density);
    law.varies = true;
    law.tau_offset = real(gas.tau - slope * gas.phases.gas_density);
    law.tau_slope = real(slope);
    law.least_tau = real(std::min(tau, gas.tau));
    law.greatest_tau = real(std::max(tau, gas.tau));
    // (1 / s_q - 1/2) (tau - 1/2) = 1/12 means that s_q = (6 tau - 3) / (3 tau - 1).
    law.third_order_above = {{-3, 6}};
    law.third_order_below = {{-1, 3}};
    if (gas.third_order_is_fixed) {
      law.third_order_above = {{real(s.third_order), 0}};
      law.third_order_below = {{1, 0}};
    }
    law.per_s_p = real(tau);
    law.per_s_q = real(1 / s.third_order);
    law.per_even_forcing = real(1 / (1 - s.shear / 2));
    law.per_two_minus_s_q = real(1 / (2 - s.third_order));
    law.fixed_bulk = real(gas.bulk_is_fixed ? s.bulk : 0);
    law.fixed_fourth_order = real(gas.fourth_order_is_fixed ? s.fourth_order : 0);
    return law;
  }
};

}  // namespace meniscus::detail
