#pragma once

#include <meniscus/lattice/detail/moments.hpp>
#include <meniscus/physics/detail/force.hpp>

// The paper's collision in raw moments (see Moments for the change of basis). It changes them by
//
//   F_m - S (m - m_eq + F_m / 2) + S Q_m
//
// Only this change is transformed back, so that its rounding is small beside the populations'.

namespace meniscus::detail {

/// What a node's populations and surroundings come to.
template <class Lattice, class T>
struct NodeFlow {
  Moments<Lattice, T> m;
  NodeVector<Lattice, T> force, u;
};

/// rho u = sum of f e + F / 2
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

/// F_m - S (m - m_eq + F_m / 2), with every even moment relaxing at s_p. The m_eq and F_m are those
/// of equilibrium.hpp; their terms in u are gathered into h u, which saves a fifth of the
/// operations.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> forced_relaxation(const NodeParameters<Real>& c,
                                                      const Moments<Lattice, T>& m,
                                                      const NodeVector<Lattice, T>& force,
                                                      const NodeVector<Lattice, T>& u) {
  constexpr Real third = Real(1.0 / 3);
  const T& rho = m.density;
  Moments<Lattice, T> change;
  change.density = -T{};     // adding minus zero costs nothing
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

/// Adds S Q_m; see SourceCoefficients. F_a F_b / (G psi^2) needs no division: it is a constant
/// times g_a g_b.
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

/// Corrects a change for a bulk or fourth-order rate other than s_p.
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
    // The raw moment holds a share of the trace, which relaxes at s_e. What remains is the paper's
    // m2 in two dimensions, and the Hermite moment in three.
    const T of_trace = Real(dimension == 2 ? 4.0 / 3 : 2.0 / 3) * relaxation;
    const T forced = Real(1.0 / 3) * (forcing[first_axis(p)] + forcing[second_axis(p)]);
    change.aabb[p] +=
        c.fourth_order_excess * (change.aabb[p] - forced - of_trace) + c.bulk_excess * of_trace;
  }
}

/// The node update that every schedule and back end runs. Without `AnyRates` it takes the even
/// rates to be equal, as the paper's are.
template <bool AnyRates, class Real, class Lattice, class T>
MENISCUS_INLINE void collide(const NodeParameters<Real>& c, const Surroundings<Lattice, T>& around,
                             const NodeFlow<Lattice, T>& flow, Populations<Lattice, T>& f) {
  auto change = forced_relaxation(c, flow.m, flow.force, flow.u);
  add_source(c, around.stencil_sum, flow.u, change);
  if (AnyRates && c.even_rates_differ) split_even_rates(c, flow.force, flow.u, change);
  add_moments<Real>(f, change);
}

}  // namespace meniscus::detail
