#pragma once

#include <meniscus/lattice/detail/moments.hpp>

// The paper's equilibrium and force term in raw moments; see Moments for the change of basis.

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
