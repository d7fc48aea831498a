#pragma once

#include <meniscus/lattice/detail/velocity_set.hpp>
#include <meniscus/physics/detail/parameters.hpp>

namespace meniscus::detail {

template <class Real, class T>
MENISCUS_INLINE T squared_pseudopotential(const PseudopotentialRatio<Real>& ratio, const T& rho) {
  const auto& n = ratio.numerator;
  const auto& d = ratio.denominator;
  return rho * (n[0] + rho * (n[1] + rho * (n[2] + rho * (n[3] + rho * n[4])))) /
         (d[0] + rho * (d[1] + rho * (d[2] + rho * d[3])));
}

/// The sum of omega psi(x + e_i) e_i, given psi(x + e_i) for every direction. With G = -1 the
/// interaction force is psi(x) times this.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> pseudopotential_gradient(const Populations<Lattice, T>& psi) {
  constexpr int dimension = Lattice::dimension;
  constexpr Real axis_weight = Real(3 * lattice_weight(dimension, axis_direction(0)));
  constexpr Real diagonal_weight =
      Real(3 * lattice_weight(dimension, diagonal_direction(dimension, 0)));
  NodeVector<Lattice, T> gradient;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) {
    gradient[a] = axis_weight * (psi[axis_direction(a)] - psi[axis_direction(a) + 1]);
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int i = diagonal_direction(dimension, p);
    const T rising = psi[i] - psi[i + 1];
    const T falling = psi[i + 2] - psi[i + 3];
    gradient[first_axis(p)] += diagonal_weight * (rising + falling);
    gradient[second_axis(p)] += diagonal_weight * (rising - falling);
  }
  return gradient;
}

/// What acts on a node, apart from the force that is proportional to its density.
template <class Lattice, class T>
struct Surroundings {
  T psi;
  NodeVector<Lattice, T> psi_gradient;
  NodeVector<Lattice, T> body_force;
};

/// The interaction force plus the external forces.
template <class Real, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> total_force(const UniformForce<Real>& uniform,
                                                   const Surroundings<Lattice, T>& around,
                                                   const T& rho) {
  NodeVector<Lattice, T> force;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    force[a] =
        around.body_force[a] + uniform.per_density[a] * rho + around.psi * around.psi_gradient[a];
  }
  return force;
}

}  // namespace meniscus::detail
