#pragma once

#include <meniscus/physics/scheme.hpp>
#include <meniscus/support/detail/portability.hpp>
#include <meniscus/thermo/detail/equation_of_state.hpp>

namespace meniscus::detail {

/// The coefficients of the third-order source term Q_m. Let F be the interaction force and Z_ab =
/// F_a F_b / (G psi^2). In raw moments, the source term of every scheme then has the form
///
///   Q_ab   = k1 Z_ab + k2 tr(Z) delta_ab
///   Q_abb  = (along Z_aa + across Z_bb + beside Z_cc) u_a + skew Z_ac u_c
///   Q_aabb = fourth (Z_aa + Z_bb)
///
/// where c is the third axis, whose terms exist only in three dimensions. docs/method.md derives
/// the coefficients. It calls along, across, beside and skew A, B, C and D.
struct SourceCoefficients {
  double k1, k2, fourth;
  double along, across, beside, skew;
};

/// Returns the coefficients for a scheme. Huang, Huang and Li (2026) give Q_m in orthogonal
/// moments, which convert to raw ones by Q_xyy = Q_4 / 3 and Q_xxyy = (2 Q_1 + Q_2) / 9. The
/// improved scheme has Q_2 = -Q_1 / 2, and the original has Q_2 = -Q_1. In both, epsilon = -8 (k1 +
/// k2).
inline SourceCoefficients source_coefficients(Source source, double epsilon, double k1) {
  if (source == Source::none) return {};
  const double k2 = -epsilon / 8 - k1;
  if (source == Source::original) return {k1, k2, (k1 + 2 * k2) / 3};
  return {k1,
          k2,
          (k1 + 2 * k2) / 2,
          (10 * epsilon - 5) / 16,
          -epsilon / 8,
          (5 - 4 * epsilon) / 32,
          3 * epsilon / 8};
}

struct RelaxationRates {
  double shear;         // s_p
  double bulk;          // s_e
  double third_order;   // s_q
  double fourth_order;  // s_epsilon
};

/// The parameters of a problem that the update of a node depends on, in double precision.
struct NodePhysics {
  RelaxationRates rates;
  SourceCoefficients source;
  /// The external force density is constant_force + force_per_density * rho.
  std::array<double, 3> constant_force, force_per_density;
  SquaredPseudopotential squared_psi;
};

/// The parameters of NodePhysics, converted to the precision of a kernel. Products of constants are
/// computed once here, so that the kernel does not compute them at every node.
template <class Real>
struct NodeParameters {
  NodeParameters() = default;
  explicit NodeParameters(const NodePhysics& physics) {
    const auto real = [](double value) { return static_cast<Real>(value); };
    const RelaxationRates& s = physics.rates;
    s_p = real(s.shear);
    s_p_over_3 = real(s.shear / 3);
    s_p_over_9 = real(s.shear / 9);
    force_weight = real(2 - s.shear / 2);
    s_q = real(s.third_order);
    s_q_over_3 = real(s.third_order / 3);
    even_rates_differ = s.bulk != s.shear || s.fourth_order != s.shear;
    bulk_excess = real(s.bulk / s.shear - 1);
    fourth_order_excess = real(s.fourth_order / s.shear - 1);

    // The kernel works with g_a g_b, where g is the stencil sum of force.hpp. The factor -1/9 in
    // Z_ab = -g_a g_b / 9 and the relaxation rate are both folded into each coefficient.
    const SourceCoefficients& q = physics.source;
    k1 = real(-s.shear * q.k1 / 9);
    k2 = real(-s.shear * q.k2 / 9);
    fourth = real(-s.shear * q.fourth / 9);
    along = real(-s.third_order * q.along / 9);
    across = real(-s.third_order * q.across / 9);
    beside = real(-s.third_order * q.beside / 9);
    skew = real(-s.third_order * q.skew / 9);

    for (int i = 0; i < 3; ++i) constant_force[i] = real(physics.constant_force[i]);
    for (int i = 0; i < 3; ++i) force_per_density[i] = real(physics.force_per_density[i]);
    for (int i = 0; i < 5; ++i) psi_numerator[i] = real(physics.squared_psi.ratio.numerator[i]);
    for (int i = 0; i < 4; ++i) psi_denominator[i] = real(physics.squared_psi.ratio.denominator[i]);
    intervals_per_density = real(physics.squared_psi.intervals_per_density);
  }

  Real s_p, s_p_over_3, s_p_over_9, force_weight, s_q, s_q_over_3;
  bool even_rates_differ;
  Real bulk_excess, fourth_order_excess;             // s_e / s_p - 1 and s_epsilon / s_p - 1
  Real k1, k2, fourth, along, across, beside, skew;  // the coefficients of S Q_m
  Array<Real, 3> constant_force, force_per_density;
  Array<Real, 5> psi_numerator;
  Array<Real, 4> psi_denominator;
  Real intervals_per_density;
};

}  // namespace meniscus::detail
