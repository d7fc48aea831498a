#pragma once

#include <meniscus/collision/detail/node_flow.hpp>

// The terms that the invariant scheme adds to those of collision.hpp. They are Meniscus's own; see
// docs/invariant-scheme.md. With the names of SourceCoefficients, and with psi_aa,
// psi_ab and psi_abb for differences of the pseudopotential,
//
//   m_eq of abb += rho u_a u_b^2
//   F_m of abb  += F_a u_b^2 + 2 u_a u_b F_b
//   F_m of aa   += u_a [normal_stress g_a psi_aa + 6 curvature (g_b psi_ab + g_c psi_ac)
//                       - 3 u_a^2 F_a]
//   F_m of ab   += carried psi (u_a psi_aab + u_b psi_abb)
//                  + carried_beside psi (u_a psi_bcc + u_b psi_acc) - 3 u_a u_b u_c F_c
//   Q_ab        += shear (g_a psi_aab + g_b psi_abb) + shear_beside (g_a psi_bcc + g_b psi_acc)
//   Q_abb       += mixed Z_ab u_b + (1/s_q - 1/2) psi (flux psi_abb + flux_beside psi_acc)
//
// The terms with the third axis c exist only in three dimensions. Those in u_b^2 and in `flux`
// cost least within `forced_relaxation`, and are applied there.
//
// A product of three small factors is always added to a larger term in the same operation. By
// itself it can be a subnormal number in single precision, on which processors are slow.

namespace meniscus::detail {

/// Returns `factor` plus (1 - s_p / 2) times the bracket in F_m of aa. That term stands in for the
/// flux that the moments aaa would carry, which the lattice lacks.
template <class Real, class Rate, class Lattice, class T>
MENISCUS_INLINE NodeVector<Lattice, T> with_normal_forcing(const Relaxation<Rate>& c,
                                                           const Surroundings<Lattice, T>& around,
                                                           const NodeFlow<Lattice, T>& flow,
                                                           NodeVector<Lattice, T> factor) {
  const auto& g = around.stencil_sum;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const T bend = c.curvature * around.psi_ab[p];
    factor[first_axis(p)] += bend * g[second_axis(p)];
    factor[second_axis(p)] += bend * g[first_axis(p)];
  }
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    // This equals c.cubic u_a^2. The sum in brackets is needed for the moments abb anyway.
    const T cubic = c.cubic * (Real(1.0 / 3) + flow.u[a] * flow.u[a]) + c.even_forcing;
    factor[a] = factor[a] + c.normal_stress * g[a] * around.psi_aa[a] + flow.force[a] * cubic;
  }
  return factor;
}

/// Adds the remaining terms of the moments ab and abb to `change`.
template <class Rate, class Lattice, class T>
MENISCUS_INLINE void add_invariant_terms(const Relaxation<Rate>& c,
                                         const Surroundings<Lattice, T>& around,
                                         const NodeFlow<Lattice, T>& flow,
                                         Moments<Lattice, T>& change) {
  const auto& g = around.stencil_sum;
  const auto& u = flow.u;
  // The factors of the third differences within a plane and beside it.
  NodeVector<Lattice, T> within, beside;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    within[a] = c.shear * g[a] + c.carried * around.psi * u[a];
    beside[a] = c.shear_beside * g[a] + c.carried_beside * around.psi * u[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    const T mixed = c.mixed * g[a] * g[b];
    change.ab[p] = change.ab[p] + within[a] * around.psi_aab[p] + within[b] * around.psi_abb[p];
    change.abb[p] = change.abb[p] + (mixed + c.crossed * flow.force[b] * u[a]) * u[b];
    change.aab[p] = change.aab[p] + (mixed + c.crossed * flow.force[a] * u[b]) * u[a];
    if constexpr (Lattice::dimension == 3) {
      const int other = third_axis(p);
      const T& psi_acc = third_difference(around, a, other);
      const T& psi_bcc = third_difference(around, b, other);
      change.ab[p] = change.ab[p] + beside[a] * psi_bcc + beside[b] * psi_acc +
                     c.cubic * flow.force[other] * u[other] * (u[a] * u[b]);
      change.abb[p] += c.flux_beside * around.psi * psi_acc;
      change.aab[p] += c.flux_beside * around.psi * psi_bcc;
    }
  }
}

}  // namespace meniscus::detail
