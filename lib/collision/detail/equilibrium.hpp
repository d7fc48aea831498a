#pragma once

#include <meniscus/lattice/detail/moments.hpp>

// The equilibrium and the forcing term of Huang, Huang and Li (2026), written in raw moments. See
// Moments for the change of basis, and docs/method.md for the collision that uses them.

namespace meniscus::detail {

/// Returns the equilibrium moments m_eq for a density and a velocity:
///
///   a  = rho u_a                ab   = rho u_a u_b
///   aa = rho / 3 + rho u_a^2    abb  = rho u_a / 3
///                               aabb = rho / 9 + rho (u_a^2 + u_b^2) / 3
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

/// Returns the forcing term F_m in moment space. It is the derivative of m_eq with respect to the
/// momentum rho u, multiplied by the force.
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

/// Returns the initial populations, inverse(M) (m_eq - F_m / 2). The velocity of a node includes
/// half of the force, so subtracting F_m / 2 makes the node report exactly this density and
/// velocity.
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
