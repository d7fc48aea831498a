#pragma once

#include <meniscus/lattice/detail/moments.hpp>
#include <meniscus/physics/detail/force.hpp>

// The paper's collision, in raw moments (see Moments for the change of basis):
//
//   m <- m + F_m - S (m - m_eq + F_m / 2 - Q_m)

namespace meniscus::detail {

/// m_eq
template <class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> equilibrium(const T& rho, const NodeVector<Lattice, T>& u) {
  constexpr Real third = Real(1.0 / 3);
  Moments<Lattice, T> m;
  m.density = rho;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    m.a[a] = rho * u[a];
    m.aa[a] = third * rho + m.a[a] * u[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    m.ab[p] = m.a[a] * u[b];
    m.abb[p] = third * m.a[a];
    m.aab[p] = third * m.a[b];
    m.aabb[p] = third * (m.aa[a] + m.a[b] * u[b]);  // rho/9 + rho (u_a^2 + u_b^2)/3
  }
  return m;
}

/// F_m: the derivative of m_eq with respect to the momentum, times the force.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> force_term(const NodeVector<Lattice, T>& force,
                                               const NodeVector<Lattice, T>& u) {
  constexpr Real third = Real(1.0 / 3);
  Moments<Lattice, T> m;
  m.density = T{};
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    m.a[a] = force[a];
    m.aa[a] = Real(2) * force[a] * u[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    m.ab[p] = force[a] * u[b] + force[b] * u[a];
    m.abb[p] = third * force[a];
    m.aab[p] = third * force[b];
    m.aabb[p] = third * (m.aa[a] + m.aa[b]);
  }
  return m;
}

/// Q_m. With G = -1, Z_ab = F_a F_b / (G psi^2) is -g_a g_b for the gradient g of psi.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> source_term(const SourceCoefficients<Real>& c,
                                                const NodeVector<Lattice, T>& g,
                                                const NodeVector<Lattice, T>& u) {
  NodeVector<Lattice, T> z;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) z[a] = -g[a] * g[a];
  T trace = z[0];
  MENISCUS_UNROLL
  for (int a = 1; a < Lattice::dimension; ++a) trace += z[a];

  Moments<Lattice, T> m{};
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) m.aa[a] = c.k1 * z[a] + c.k2 * trace;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    m.ab[p] = -c.k1 * g[a] * g[b];
    m.abb[p] = (c.along * z[a] + c.across * z[b]) * u[a];
    m.aab[p] = (c.along * z[b] + c.across * z[a]) * u[b];
    m.aabb[p] = c.fourth * (z[a] + z[b]);
  }
  return m;
}

/// rho u = sum of f e + F / 2
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> velocity_of(const Moments<Lattice, T>& m,
                                                   const NodeVector<Lattice, T>& force) {
  const T inverse_density = Real(1) / m.density;
  NodeVector<Lattice, T> u;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    u[a] = (m.a[a] + Real(0.5) * force[a]) * inverse_density;
  }
  return u;
}

/// The node update that every schedule and back end runs.
template <class Real, class Lattice, class T>
MENISCUS_INLINE void collide(const NodeParameters<Real>& parameters,
                             const Surroundings<Lattice, T>& around, Populations<Lattice, T>& f) {
  constexpr int dimension = Lattice::dimension;
  constexpr Real half = Real(0.5);
  const RelaxationRates<Real>& s = parameters.rates;
  const auto m = moments_of<Lattice>(f);
  const auto force = total_force(parameters.force, around, m.density);
  const auto u = velocity_of<Real>(m, force);
  const auto eq = equilibrium<Real, Lattice>(m.density, u);
  const auto fm = force_term<Real, Lattice>(force, u);
  const auto q = source_term<Real, Lattice>(parameters.source, around.psi_gradient, u);

  // Only the change is transformed back, so that its rounding is small beside the populations'.
  Moments<Lattice, T> change = fm;
  NodeVector<Lattice, T> normal_stress;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) {
    normal_stress[a] = m.aa[a] - eq.aa[a] + half * fm.aa[a] - q.aa[a];
  }
  T trace = normal_stress[0];
  MENISCUS_UNROLL
  for (int a = 1; a < dimension; ++a) trace += normal_stress[a];
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) {
    change.aa[a] = fm.aa[a] - s.shear * normal_stress[a] - (s.bulk - s.shear) / dimension * trace;
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    change.ab[p] -= s.shear * (m.ab[p] - eq.ab[p] + half * fm.ab[p] - q.ab[p]);
    // In the odd moments m_eq - F_m / 2 is a third of the populations' own momentum.
    change.abb[p] -= s.third_order * (m.abb[p] - Real(1.0 / 3) * m.a[first_axis(p)] - q.abb[p]);
    change.aab[p] -= s.third_order * (m.aab[p] - Real(1.0 / 3) * m.a[second_axis(p)] - q.aab[p]);
    // The raw moment aabb holds a share of the trace, which relaxes at the bulk rate.
    change.aabb[p] -= s.fourth_order * (m.aabb[p] - eq.aabb[p] + half * fm.aabb[p] - q.aabb[p]);
    change.aabb[p] -= (s.bulk - s.fourth_order) * Real(4.0 / (3 * dimension)) * trace;
  }
  add_moments<Real>(f, change);
}

/// inverse(M) (m_eq - F_m / 2): the populations that report exactly this density and velocity.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Populations<Lattice, T> initial_populations(const T& rho,
                                                            const NodeVector<Lattice, T>& u,
                                                            const NodeVector<Lattice, T>& force) {
  NodeVector<Lattice, T> minus_half_force;
  for (int a = 0; a < Lattice::dimension; ++a) minus_half_force[a] = Real(-0.5) * force[a];
  Populations<Lattice, T> f{};
  add_moments<Real>(f, equilibrium<Real, Lattice>(rho, u));
  add_moments<Real>(f, force_term<Real, Lattice>(minus_half_force, u));
  return f;
}

}  // namespace meniscus::detail
