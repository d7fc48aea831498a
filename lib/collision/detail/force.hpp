#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/lattice/detail/velocity_set.hpp>

namespace meniscus::detail {

template <class T>
struct Fraction {
  T numerator, denominator;
};

/// Returns the square of the pseudopotential, psi^2 = 2 (rho / 3 - p), which gives the fluid the
/// pressure p(rho) of its equation of state (see docs/method.md). The result is a fraction, because
/// the vectorised square root can take one without performing the division.
template <class Real, class T>
MENISCUS_INLINE Fraction<T> squared_pseudopotential(const NodeParameters<Real>& c, const T& rho) {
  const auto& n = c.psi_numerator;
  const auto& d = c.psi_denominator;
  return {rho * (n[0] + rho * (n[1] + rho * (n[2] + rho * (n[3] + n[4] * rho)))),
          d[0] + rho * (d[1] + rho * (d[2] + d[3] * rho))};
}

/// Returns g = 3 sum_i omega_i psi(x + e_i) e_i, given psi(x + e_i) for every direction i. The
/// weight omega_i is 1/12 on a diagonal. Along an axis it is 1/3 for D2Q9 and 1/6 for D3Q19. With
/// the interaction strength G = -1, the force of Shan and Chen (1993) is psi(x) g / 3.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> stencil_sum(const Populations<Lattice, T>& psi) {
  constexpr int dimension = Lattice::dimension;
  constexpr Real axis_weight = dimension == 2 ? Real(1) : Real(0.5);
  constexpr Real diagonal_weight = Real(0.25);
  NodeVector<Lattice, T> g;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) {
    g[a] = axis_weight * (psi[axis_direction(a)] - psi[axis_direction(a) + 1]);
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int i = diagonal_direction(dimension, p);
    const T rising = psi[i] - psi[i + 1];
    const T falling = psi[i + 2] - psi[i + 3];
    g[first_axis(p)] += diagonal_weight * (rising + falling);
    g[second_axis(p)] += diagonal_weight * (rising - falling);
  }
  return g;
}

/// The inputs to a node's force that do not come from its own populations: its pseudopotential, the
/// sum g over its neighbours, and the part of the external force that is independent of density.
template <class Lattice, class T>
struct Surroundings {
  T psi;
  NodeVector<Lattice, T> stencil_sum;
  NodeVector<Lattice, T> body_force;
  /// The central differences psi_aa, 4 psi_ab, 2 psi_abb and 2 psi_aab. Only the invariant scheme
  /// uses them, and the compiler drops them from the others.
  NodeVector<Lattice, T> psi_aa;
  Array<T, Lattice::planes> psi_ab, psi_abb, psi_aab;
};

/// Returns the surroundings without an external force, given psi(x + e_i) for every direction i.
template <class Real, class Lattice, class T>
MENISCUS_INLINE Surroundings<Lattice, T> surroundings_of(const Populations<Lattice, T>& psi) {
  Surroundings<Lattice, T> around;
  around.psi = psi[0];
  around.stencil_sum = stencil_sum<Real, Lattice>(psi);
  around.body_force = {};
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a)
    around.psi_aa[a] = psi[axis_direction(a)] + psi[axis_direction(a) + 1] - Real(2) * psi[0];
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int i = diagonal_direction(Lattice::dimension, p);
    const int a = axis_direction(first_axis(p));
    const int b = axis_direction(second_axis(p));
    const T rising = psi[i] - psi[i + 1];
    const T falling = psi[i + 2] - psi[i + 3];
    around.psi_ab[p] = (psi[i] + psi[i + 1]) - (psi[i + 2] + psi[i + 3]);
    around.psi_abb[p] = rising + falling - Real(2) * (psi[a] - psi[a + 1]);
    around.psi_aab[p] = rising - falling - Real(2) * (psi[b] - psi[b + 1]);
  }
  return around;
}

/// Returns the entry of `psi_abb` or `psi_aab` that is odd along one axis and even along another.
template <class Lattice, class T>
MENISCUS_INLINE const T& third_difference(const Surroundings<Lattice, T>& around, int odd_axis,
                                          int even_axis) {
  const int plane = odd_axis + even_axis - 1;
  return odd_axis < even_axis ? around.psi_abb[plane] : around.psi_aab[plane];
}

/// What heat needs to know of a node's state before its collision.
template <class Lattice, class T>
struct CollidedFlow {
  T density;
  NodeVector<Lattice, T> u, stencil_sum;
};

/// Returns the total force density: the interaction force plus the external forces.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> total_force(const NodeParameters<Real>& c,
                                                   const Surroundings<Lattice, T>& around,
                                                   const T& rho) {
  NodeVector<Lattice, T> force;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    force[a] = around.body_force[a] + Real(1.0 / 3) * around.psi * around.stencil_sum[a] +
               c.force_per_density[a] * rho;
  }
  return force;
}

}  // namespace meniscus::detail
