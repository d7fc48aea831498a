#pragma once

#include <meniscus/lattice/detail/moments.hpp>
#include <meniscus/physics/detail/force.hpp>

// The multiple-relaxation-time collision of Huang, Huang and Li (2026), called "the paper" below
// and in docs/method.md. It is written in raw moments; see Moments for the change of basis. One
// collision changes the moments m by
//
//   F_m - S (m - m_eq + F_m / 2) + S Q_m
//
// where m_eq is the equilibrium, F_m the forcing term, S the diagonal matrix of relaxation rates
// and Q_m the third-order source term. Only this change is transformed back and added to the
// populations. It is much smaller than they are, so the transform adds little round-off.

namespace meniscus::detail {

/// The macroscopic state of a node before its collision: the moments, total force and velocity.
template <class Lattice, class T>
struct NodeFlow {
  Moments<Lattice, T> m;
  NodeVector<Lattice, T> force, u;
};

/// Computes the macroscopic state of a node. The velocity includes half of the force, as in the
/// forcing scheme of Guo et al. (2002): rho u = sum of f_i e_i + F / 2.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeFlow<Lattice, T> flow_of(const NodeParameters<Real>& c,
                                             const Surroundings<Lattice, T>& around,
                                             const Populations<Lattice, T>& f) {
  NodeFlow<Lattice, T> flow;
  flow.m = moments_of<Lattice>(f);
  flow.force = total_force(c, around, flow.m.density);
  const T inverse_density = Real(1) / flow.m.density;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    flow.u[a] = (flow.m.a[a] + Real(0.5) * flow.force[a]) * inverse_density;
  }
  return flow;
}

/// Returns the change F_m - S (m - m_eq + F_m / 2), with all even moments relaxing at the shear
/// rate s_p. m_eq and F_m are the same as in equilibrium.hpp. Here their velocity terms are
/// collected into products h_a u_b, with h = s_p rho u + (2 - s_p) F, which saves a fifth of the
/// operations.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> forced_relaxation(const NodeParameters<Real>& c,
                                                      const Moments<Lattice, T>& m,
                                                      const NodeVector<Lattice, T>& force,
                                                      const NodeVector<Lattice, T>& u) {
  constexpr Real third = Real(1.0 / 3);
  const T& rho = m.density;
  Moments<Lattice, T> change;
  change.density = -T{};     // x + (-0) is exactly x, so the compiler drops the addition
  NodeVector<Lattice, T> h;  // s_p rho u + (2 - s_p) F
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    change.a[a] = force[a];
    h[a] = c.s_p * m.a[a] + c.force_weight * force[a];
    // m_eq = rho / 3 + rho u_a^2, F_m = 2 F_a u_a
    change.aa[a] = c.s_p_over_3 * rho - c.s_p * m.aa[a] + h[a] * u[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    // m_eq = rho u_a u_b, F_m = F_a u_b + F_b u_a
    change.ab[p] = Real(0.5) * (h[a] * u[b] + h[b] * u[a]) - c.s_p * m.ab[p];
    // m_eq = rho u_a / 3, F_m = F_a / 3
    change.abb[p] = third * force[a] + c.s_q_over_3 * m.a[a] - c.s_q * m.abb[p];
    change.aab[p] = third * force[b] + c.s_q_over_3 * m.a[b] - c.s_q * m.aab[p];
    // m_eq = rho / 9 + rho (u_a^2 + u_b^2) / 3, F_m = 2 (F_a u_a + F_b u_b) / 3
    change.aabb[p] = c.s_p_over_9 * rho - c.s_p * m.aabb[p] + third * (h[a] * u[a] + h[b] * u[b]);
  }
  return change;
}

/// Adds the source term S Q_m to `change`; SourceCoefficients gives the equations. The term is
/// built from Z_ab = F_a F_b / (G psi^2). The interaction force is F = psi g / 3, where g is the
/// result of stencil_sum, and G = -1. So Z_ab = -g_a g_b / 9, which needs no division by psi.
template <class Real, class Lattice, class T>
MENISCUS_INLINE void add_source(const NodeParameters<Real>& c, const NodeVector<Lattice, T>& g,
                                const NodeVector<Lattice, T>& u, Moments<Lattice, T>& change) {
  NodeVector<Lattice, T> z;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) z[a] = g[a] * g[a];
  const T trace = sum_of(z);
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a)
    change.aa[a] = change.aa[a] + c.k1 * z[a] + c.k2 * trace;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    change.ab[p] += c.k1 * g[a] * g[b];
    change.abb[p] += (c.along * z[a] + c.across * z[b]) * u[a];
    change.aab[p] += (c.along * z[b] + c.across * z[a]) * u[b];
    change.aabb[p] += c.fourth * (z[a] + z[b]);
    if constexpr (Lattice::dimension == 3) {
      const T beside = c.beside * z[third_axis(p)];
      const T skew = c.skew * g[third_axis(p)] * u[third_axis(p)];
      change.abb[p] = change.abb[p] + beside * u[a] + skew * g[a];
      change.aab[p] = change.aab[p] + beside * u[b] + skew * g[b];
    }
  }
}

/// Corrects `change`, which was computed with all even moments relaxing at s_p, for a bulk rate s_e
/// or a fourth-order rate s_epsilon that differs from s_p. Apart from F_m, the change of a moment
/// is proportional to its rate, so the correction is (s / s_p - 1) (change - F_m).
template <class Real, class Lattice, class T>
MENISCUS_INLINE void split_even_rates(const NodeParameters<Real>& c,
                                      const NodeVector<Lattice, T>& force,
                                      const NodeVector<Lattice, T>& u,
                                      Moments<Lattice, T>& change) {
  constexpr int dimension = Lattice::dimension;
  NodeVector<Lattice, T> forcing;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) forcing[a] = Real(2) * force[a] * u[a];
  const T relaxation = Real(1.0 / dimension) * (sum_of(change.aa) - sum_of(forcing));
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) change.aa[a] += c.bulk_excess * relaxation;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    // The raw fourth-order moment contains a part of the trace of the second-order moments, and
    // that part relaxes at s_e. The remainder relaxes at s_epsilon. It is the paper's moment m2 in
    // two dimensions, and the fourth-order Hermite moment in three.
    const T of_trace = Real(dimension == 2 ? 4.0 / 3 : 2.0 / 3) * relaxation;
    const T forced = Real(1.0 / 3) * (forcing[first_axis(p)] + forcing[second_axis(p)]);
    change.aabb[p] +=
        c.fourth_order_excess * (change.aabb[p] - forced - of_trace) + c.bulk_excess * of_trace;
  }
}

/// Collides the populations `f` in place. Every schedule and back end calls this one function. If
/// `AnyRates` is false, all even moments are assumed to relax at s_p, as they do in the paper, and
/// the correction for other rates is compiled out.
template <bool AnyRates, class Real, class Lattice, class T>
MENISCUS_INLINE void collide(const NodeParameters<Real>& c, const Surroundings<Lattice, T>& around,
                             const NodeFlow<Lattice, T>& flow, Populations<Lattice, T>& f) {
  auto change = forced_relaxation(c, flow.m, flow.force, flow.u);
  add_source(c, around.stencil_sum, flow.u, change);
  if (AnyRates && c.even_rates_differ) split_even_rates(c, flow.force, flow.u, change);
  add_moments<Real>(f, change);
}

}  // namespace meniscus::detail
