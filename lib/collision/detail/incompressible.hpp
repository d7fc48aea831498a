#pragma once

#include <meniscus/lattice/detail/moments.hpp>

// The collision for populations that carry a pressure and a velocity, in place of a density and a
// momentum. With P = 3 p / rho, the equilibrium is
//
//   aa = P / 3 + u_a^2             ab = u_a u_b
//   abb = u_a / 3 + u_a u_b^2      aabb = P / 9 + (u_a^2 + u_b^2) / 3
//
// The trace of the second moments, and the fourth moments, relax at the rate 1. An acceleration g
// acts half before the collision and half after it, so that u = sum of f_i e_i + g / 2.

namespace meniscus::detail {

/// A symmetric tensor without a trace.
template <class Lattice, class T>
struct Deviator {
  [[nodiscard]] MENISCUS_INLINE NodeVector<Lattice, T> times(
      const NodeVector<Lattice, T>& v) const {
    NodeVector<Lattice, T> product;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) product[a] = aa[a] * v[a];
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      product[first_axis(p)] += ab[p] * v[second_axis(p)];
      product[second_axis(p)] += ab[p] * v[first_axis(p)];
    }
    return product;
  }
  MENISCUS_INLINE void scale(const T& factor) {
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) aa[a] *= factor;
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) ab[p] *= factor;
  }

  NodeVector<Lattice, T> aa;
  Array<T, Lattice::planes> ab;
};

/// A node's flow, and how far its moments are from equilibrium.
template <class Real, class Lattice, class T>
struct IncompressibleNode {
  static constexpr Real third = Real(1.0 / 3);

  MENISCUS_INLINE static IncompressibleNode of(const Moments<Lattice, T>& m,
                                               const NodeVector<Lattice, T>& acceleration) {
    IncompressibleNode node;
    node.pressure = m.density;
    auto& u = node.u;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) {
      u[a] = m.a[a] + Real(0.5) * acceleration[a];
      node.stress.aa[a] = m.aa[a] - u[a] * u[a];
    }
    const T mean = Real(1.0 / Lattice::dimension) * sum_of(node.stress.aa);
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) node.stress.aa[a] -= mean;
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      const int a = first_axis(p), b = second_axis(p);
      node.stress.ab[p] = m.ab[p] - u[a] * u[b];
      node.abb[p] = m.abb[p] - third * m.a[a] - u[a] * u[b] * u[b];
      node.aab[p] = m.aab[p] - third * m.a[b] - u[a] * u[b] * u[a];
    }
    return node;
  }

  /// Relaxes the stress with the time tau, and keeps a share of the third moments' departure.
  MENISCUS_INLINE void relax(const T& tau, const T& kept_of_third) {
    stress.scale(Real(1) - Real(1) / tau);
    relax_third_moments(kept_of_third);
  }
  MENISCUS_INLINE void relax_third_moments(const T& kept) {
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      abb[p] *= kept;
      aab[p] *= kept;
    }
  }

  /// Relaxes the stress S as that of a laminate with the unit normal n. With t = S n - (n . S n) n,
  /// the shear along the layers is t n + n t. It has a relaxation time of its own.
  MENISCUS_INLINE void relax_as_laminate(const NodeVector<Lattice, T>& n, const T& tau_along,
                                         const T& tau_across) {
    NodeVector<Lattice, T> t = stress.times(n);
    const T normal = dot_of(n, t);
    const T rate = Real(1) / tau_across, excess = rate - Real(1) / tau_along;
    stress.scale(Real(1) - rate);
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) {
      t[a] = excess * (t[a] - normal * n[a]);
      stress.aa[a] += Real(2) * t[a] * n[a];
    }
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p)
      stress.ab[p] += t[first_axis(p)] * n[second_axis(p)] + n[first_axis(p)] * t[second_axis(p)];
  }

  /// Returns a relaxation time with the eddy viscosity of Smagorinsky (1963), in the closed form of
  /// Hou et al. (1996). `coefficient` is 18 sqrt(2) times the square of his constant.
  template <class Lanes>
  [[nodiscard]] MENISCUS_INLINE T with_eddies(const T& tau, Real coefficient) const {
    const T one = Real(1) - T{};
    const T squares = dot_of(stress.aa, stress.aa) + Real(2) * dot_of(stress.ab, stress.ab);
    const T size = Lanes::sqrt_of_ratio(squares + Real(1e-30), one);
    return Real(0.5) * (tau + Lanes::sqrt_of_ratio(tau * tau + coefficient * size, one));
  }

  /// Returns the populations, whose momentum is ahead of u by half of the acceleration.
  [[nodiscard]] MENISCUS_INLINE Populations<Lattice, T> populations(
      const NodeVector<Lattice, T>& acceleration) const {
    Moments<Lattice, T> m;
    m.density = pressure;
    NodeVector<Lattice, T> excess;
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) {
      m.a[a] = u[a] + Real(0.5) * acceleration[a];
      excess[a] = u[a] * u[a] + stress.aa[a];
      m.aa[a] = third * pressure + excess[a];
    }
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      const int a = first_axis(p), b = second_axis(p);
      m.ab[p] = u[a] * u[b] + stress.ab[p];
      m.abb[p] = third * m.a[a] + u[a] * u[b] * u[b] + abb[p];
      m.aab[p] = third * m.a[b] + u[a] * u[b] * u[a] + aab[p];
      m.aabb[p] = third * (m.aa[a] + excess[b]);
    }
    return populations_with<Real>(m);
  }

  /// Returns the part of the equilibrium that is the flux of momentum u u.
  [[nodiscard]] MENISCUS_INLINE Populations<Lattice, T> carried_momentum() const {
    Moments<Lattice, T> m{};
    MENISCUS_UNROLL
    for (int a = 0; a < Lattice::dimension; ++a) m.aa[a] = u[a] * u[a];
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      m.ab[p] = u[first_axis(p)] * u[second_axis(p)];
      m.aabb[p] = third * (m.aa[first_axis(p)] + m.aa[second_axis(p)]);
    }
    return populations_with<Real>(m);
  }

  T pressure;  // P
  NodeVector<Lattice, T> u;
  Deviator<Lattice, T> stress;
  Array<T, Lattice::planes> abb, aab;
};

}  // namespace meniscus::detail
