#pragma once

#include <meniscus/collision/scheme.hpp>

namespace meniscus::detail {

/// The coefficients of the third-order source term Q_m. Let F = psi g be the interaction force and
/// Z_ab = -g_a g_b. In raw moments, the source term of every scheme then contains
///
///   Q_ab   = k1 Z_ab + k2 tr(Z) delta_ab
///   Q_abb  = (along Z_aa + across Z_bb + beside Z_cc) u_a + skew Z_ac u_c
///   Q_aabb = fourth (Z_aa + Z_bb)
///
/// where c is the third axis, whose terms exist only in three dimensions. docs/method.md derives
/// the coefficients. It calls along, across, beside and skew A, B, C and D.
struct SourceCoefficients {
  double k1, k2, fourth;
  double along, across, beside, skew;

  /// The remaining coefficients belong to the terms of invariant_terms.hpp.
  bool is_invariant;
  double mixed, normal_stress, curvature, carried, carried_beside;  // of those with the velocity
  double shear, shear_beside, flux, flux_beside;                    // of those that act at rest
};

/// Returns the coefficients for a scheme. Huang, Huang and Li (2026) give Q_m in orthogonal
/// moments, which convert to raw ones by Q_xyy = Q_4 / 3 and Q_xxyy = (2 Q_1 + Q_2) / 9. The
/// improved scheme has Q_2 = -Q_1 / 2, and the original has Q_2 = -Q_1. In both, epsilon = -8 (k1 +
/// k2). For the invariant scheme this gives only the part that needs no interface, and `calibrate`
/// finds the rest.
inline SourceCoefficients source_coefficients(Source source, double epsilon, double k1) {
  SourceCoefficients q{};
  if (source == Source::none) return q;
  q.k1 = k1;
  q.k2 = -epsilon / 8 - k1;
  q.fourth = (q.k1 + 2 * q.k2) / (source == Source::original ? 3 : 2);
  if (source == Source::original) return q;
  q.across = -epsilon / 8;
  q.is_invariant = source == Source::invariant;
  if (q.is_invariant) return q;
  q.along = (10 * epsilon - 5) / 16;
  q.beside = (5 - 4 * epsilon) / 32;
  q.skew = 3 * epsilon / 8;
  return q;
}

}  // namespace meniscus::detail
