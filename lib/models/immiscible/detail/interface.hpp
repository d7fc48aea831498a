#pragma once

#include <meniscus/collision/detail/force.hpp>
#include <meniscus/models/immiscible/detail/profile.hpp>
#include <meniscus/support/detail/simd/functions.hpp>

// The geometry of an interface and the fluxes of the liquid's fraction, on plain values. See
// docs/immiscible.md.

namespace meniscus::detail {

template <class Real, class Lanes>
struct Interface {
  using T = typename Lanes::Value;
  static constexpr Real margin = Real(Profile::margin), full = Real(Profile::full);

  MENISCUS_INLINE static T all(double value) { return static_cast<Real>(value) - T{}; }
  MENISCUS_INLINE static T per_root(const T& squared) {
    return Lanes::sqrt_of_ratio(all(1), squared);
  }

  /// Returns the fraction that goes with an amount. A trace counts as nothing, since a flux could
  /// not remove it through the round-off.
  MENISCUS_INLINE static T fraction_of(const T& amount) {
    constexpr Real trace = Real(1e-6);
    return amount < trace ? T{} : amount > 1 - trace ? all(1) : amount;
  }
  MENISCUS_INLINE static T level_of(const T& fraction) {
    const T level = logarithm_of((fraction + margin) / (Real(1) - fraction + margin));
    return fraction <= Real(0) ? all(-full) : fraction >= Real(1) ? all(full) : level;
  }

  /// The shape of the level surface through a node.
  template <class Lattice>
  struct Shape {
    NodeVector<Lattice, T> normal;  // into the liquid
    T steepness;                    // of the level
    /// The sum of the principal curvatures of the interface itself, which is positive for a drop.
    T curvature;
    T laplacian;  // of the level
  };

  /// The level surfaces are parallel, so each principal curvature c of the one at the distance d
  /// from the interface is c / (1 + c d) there.
  template <class Lattice>
  MENISCUS_INLINE static Shape<Lattice> shape_of(const Populations<Lattice, T>& levels,
                                                 Real per_slope) {
    constexpr int dimension = Lattice::dimension;
    auto s = surroundings_of<Real, Lattice>(levels);
    // With this smoothing across their axes, the second differences find no false curvature in a
    // flat interface whose profile a flow has distorted. That would push a slow drop along.
    constexpr Real across = dimension == 2 ? 0.25 : 0.1875;
    const NodeVector<Lattice, T> plain = s.psi_aa;
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      const int a = first_axis(p), b = second_axis(p), i = diagonal_direction(dimension, p);
      const T corners =
          (levels[i] + levels[i + 1]) + (levels[i + 2] + levels[i + 3]) - Real(4) * levels[0];
      const T aabb = across * (corners - Real(2) * (plain[a] + plain[b]));
      s.psi_aa[a] += aabb;
      s.psi_aa[b] += aabb;
    }
    const T squared = dot_of(s.stencil_sum, s.stencil_sum) + Real(1e-12);
    const T per_size = per_root(squared);
    Shape<Lattice> shape;
    auto& n = shape.normal;
    shape.steepness = Real(1.0 / 3) * squared * per_size;
    T bend{};
    MENISCUS_UNROLL
    for (int a = 0; a < dimension; ++a) {
      n[a] = s.stencil_sum[a] * per_size;
      bend += s.psi_aa[a] * (n[a] * n[a] - Real(1));
    }
    T gaussian{};
    MENISCUS_UNROLL
    for (int p = 0; p < Lattice::planes; ++p) {
      const int a = first_axis(p), b = second_axis(p);
      const T ab = Real(0.25) * s.psi_ab[p];
      bend += Real(2) * ab * n[a] * n[b];
      if constexpr (dimension == 3) {
        // These are the terms of n . adj(Hessian) n.
        const int c = third_axis(p);
        const T others = Real(0.0625) * s.psi_ab[(p + 1) % 3] * s.psi_ab[(p + 2) % 3];
        gaussian += n[c] * n[c] * (s.psi_aa[a] * s.psi_aa[b] - ab * ab) +
                    Real(2) * n[a] * n[b] * (others - ab * s.psi_aa[c]);
      }
    }
    shape.laplacian = T{};
    MENISCUS_UNROLL
    for (int i = 1; i < Lattice::directions; ++i)
      shape.laplacian += Real(6 * lattice_weight(dimension, i)) * (levels[i] - levels[0]);
    const T per_steepness = Real(3) * per_size;
    const T mean = within(bend * per_steepness, all(-1), all(1));
    const T product = within(gaussian * per_steepness * per_steepness, all(-0.25), all(0.25));
    const T d = per_slope * (levels[0] + Real(Profile::bulge) * per_slope * mean);
    constexpr double least = dimension == 2 ? 0.5 : 0.25, most = dimension == 2 ? 1.5 : 2.25;
    shape.curvature = (mean + Real(2) * product * d) /
                      within(Real(1) + d * (mean + product * d), all(least), all(most));
    return shape;
  }

  /// What `restoring_flux` needs of a node: its fraction, k / |grad s|, and that times the
  /// Laplacian of s.
  struct Node {
    T fraction, flatness, roughness;
  };
  template <class Lattice>
  MENISCUS_INLINE static Node node_of(const T& fraction, const Shape<Lattice>& shape, Real slope) {
    const T flatness = slope / greater(shape.steepness, all(slope / 2));
    return {fraction, flatness, within(flatness * shape.laplacian, all(-3), all(3))};
  }

  /// Returns what a node gains through a face by the flux M (1 - k / |grad s|) grad phi, which
  /// restores the profile (Chiu and Lin 2011). With the gradient of the level (Jain 2022), it
  /// vanishes for a flat interface at any angle. Where the profile is too flat, it diffuses
  /// backwards along the interface, and a term of fourth order damps the short waves that would
  /// grow. No node loses more than it has of either fluid.
  template <int Dimension>
  MENISCUS_INLINE static T restoring_flux(const Node& here, const Node& there, Real mobility) {
    // The rise of the level is 2 atanh(rise / mixed), for which a Pade approximant serves.
    const T rise = there.fraction - here.fraction;
    const T mixed =
        here.fraction + there.fraction - Real(2) * (here.fraction * there.fraction) + 2 * margin;
    const T squared = rise * rise, scale = mixed * mixed;
    const T per_level = Real(0.5) * mixed * (Real(15) * scale - Real(9) * squared) /
                        (Real(15) * scale - Real(4) * squared);
    const T flux = rise * (Real(1) - Real(0.5) * (here.flatness + there.flatness)) -
                   Real(0.25) * per_level * (there.roughness - here.roughness);
    constexpr Real share = Real(0.5 / Dimension);
    return within<T>(mobility * flux, -share * lesser<T>(here.fraction, Real(1) - there.fraction),
                     share * lesser<T>(there.fraction, Real(1) - here.fraction));
  }

  /// Returns the fraction of the volume that leaves along a link, at `speed` times its length. The
  /// first correction of the mean removes the dispersion of the profile, and the second is that of
  /// Lax and Wendroff.
  MENISCUS_INLINE static T carried_fraction(const T& here, const T& there, const T& speed) {
    const T mean = Real(0.5) * (here + there), rise = there - here;
    const T bend = rise * (Real(1.0 / 6) - Real(1.0 / 3) * mean) /
                   ((mean + margin) * (Real(1) - mean + margin));
    const T donor = if_positive(speed, here, there);
    return within<T>(mean - rise * (bend + Real(0.5) * speed), Real(4) * donor - Real(3),
                     Real(4) * donor);
  }
};

}  // namespace meniscus::detail
