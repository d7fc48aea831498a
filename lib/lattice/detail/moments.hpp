#pragma once

#include <meniscus/lattice/detail/velocity_set.hpp>

namespace meniscus::detail {

/// The raw (non-orthogonal) velocity moments of the populations f_i at one node. Each is named
/// after its velocity factors: `a` is the sum of f_i e_ia, `abb` is the sum of f_i e_ia e_ib e_ib,
/// and so on. `a` and `aa` have one entry per axis. The others have one entry per coordinate plane,
/// whose two axes are a and b.
///
/// The paper that Meniscus implements (Huang, Huang and Li, 2026; see docs/method.md) uses the
/// orthogonal D2Q9 moments of Lallemand and Luo (2000). They are these combinations of raw moments:
///
///   m0 = density                m3 = x              m7 = xx - yy
///   m1 = 3 (xx + yy) - 4 m0     m4 = 3 xyy - 2 x    m8 = xy
///   m2 = 9 xxyy - 2 m1 - 4 m0   m5, m6 likewise in y
template <class Lattice, class T>
struct Moments {
  T density;
  Array<T, Lattice::dimension> a, aa;
  Array<T, Lattice::planes> ab, abb, aab, aabb;
};

/// Transforms populations to raw moments, m = M f. In each plane, "rising" is the pair of diagonals
/// (+,+) and (-,-), and "falling" is the pair (+,-) and (-,+). The even part of a pair is its sum,
/// and the odd part is its difference.
template <class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> moments_of(const Populations<Lattice, T>& f) {
  Moments<Lattice, T> m;
  m.density = f[0];
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    const int i = axis_direction(a);
    m.a[a] = f[i] - f[i + 1];
    m.aa[a] = f[i] + f[i + 1];
    m.density += m.aa[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int i = diagonal_direction(Lattice::dimension, p);
    const T rising_even = f[i] + f[i + 1];
    const T rising_odd = f[i] - f[i + 1];
    const T falling_even = f[i + 2] + f[i + 3];
    const T falling_odd = f[i + 2] - f[i + 3];
    m.aabb[p] = rising_even + falling_even;
    m.ab[p] = rising_even - falling_even;
    m.abb[p] = rising_odd + falling_odd;
    m.aab[p] = rising_odd - falling_odd;
    m.density += m.aabb[p];
    m.aa[first_axis(p)] += m.aabb[p];
    m.aa[second_axis(p)] += m.aabb[p];
    m.a[first_axis(p)] += m.abb[p];
    m.a[second_axis(p)] += m.aab[p];
  }
  return m;
}

/// Transforms moments back and adds them to the populations: f += inverse(M) m. The inverse needs
/// only sums and factors that are powers of two. No coefficient is therefore rounded, and round-off
/// causes no systematic drift of the mass.
template <class Real, class Lattice, class T>
MENISCUS_INLINE void add_moments(Populations<Lattice, T>& f, const Moments<Lattice, T>& m) {
  // The diagonals are found first. Their contributions are subtracted from the lower moments, and
  // what remains belongs to the axis directions and to the rest population.
  T rest = m.density;
  NodeVector<Lattice, T> axis_even, axis_odd;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    axis_even[a] = m.aa[a];
    axis_odd[a] = m.a[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int i = diagonal_direction(Lattice::dimension, p);
    const T rising_even = m.aabb[p] + m.ab[p];
    const T falling_even = m.aabb[p] - m.ab[p];
    const T rising_odd = m.abb[p] + m.aab[p];
    const T falling_odd = m.abb[p] - m.aab[p];
    f[i] += Real(0.25) * (rising_even + rising_odd);
    f[i + 1] += Real(0.25) * (rising_even - rising_odd);
    f[i + 2] += Real(0.25) * (falling_even + falling_odd);
    f[i + 3] += Real(0.25) * (falling_even - falling_odd);
    rest -= m.aabb[p];
    axis_even[first_axis(p)] -= m.aabb[p];
    axis_even[second_axis(p)] -= m.aabb[p];
    axis_odd[first_axis(p)] -= m.abb[p];
    axis_odd[second_axis(p)] -= m.aab[p];
  }
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    const int i = axis_direction(a);
    f[i] += Real(0.5) * (axis_even[a] + axis_odd[a]);
    f[i + 1] += Real(0.5) * (axis_even[a] - axis_odd[a]);
    rest -= axis_even[a];
  }
  f[0] += rest;
}

template <class Real, class Lattice, class T>
MENISCUS_INLINE Populations<Lattice, T> populations_with(const Moments<Lattice, T>& m) {
  Populations<Lattice, T> f;
  MENISCUS_UNROLL
  for (int i = 0; i < Lattice::directions; ++i) f[i] = -T{};  // which a sum drops exactly
  add_moments<Real>(f, m);
  return f;
}

/// Returns the density, the sum of all populations. Opposite populations are added in pairs first,
/// which shortens the chain of additions that must wait for each other.
template <class Lattice, class T>
MENISCUS_INLINE T density_of(const Populations<Lattice, T>& f) {
  T density = f[0];
  MENISCUS_UNROLL
  for (int i = 1; i < Lattice::directions; i += 2) density += f[i] + f[i + 1];
  return density;
}

}  // namespace meniscus::detail
