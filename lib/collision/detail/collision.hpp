#pragma once

#include <meniscus/collision/detail/invariant_terms.hpp>
#include <meniscus/collision/detail/local_relaxation.hpp>

// The multiple-relaxation-time collision of Huang, Huang and Li (2026), called "the paper" below
// and in docs/method.md. It is written in raw moments; see Moments for the change of basis. One
// collision changes the moments m by
//
//   F_m - S (m - m_eq + F_m / 2) + S Q_m
//
// where m_eq is the equilibrium, F_m the forcing term, S the diagonal matrix of relaxation rates
// and Q_m the third-order source term. Only this change is transformed back and added to the
// populations. It is much smaller than they are, so the transform adds little round-off.

namespace meniscus::detail {

/// Returns the change F_m - S (m - m_eq + F_m / 2), with all even moments relaxing at the shear
/// rate s_p. m_eq and F_m are the same as in equilibrium.hpp. Here their velocity terms are
/// collected into products h_a u_b, with h = s_p rho u + (2 - s_p) F, which saves a fifth of the
/// operations.
///
/// `is_invariant` adds that scheme's terms in the moments aa, and some of those in abb.
/// `normal_change` is then set to the part of the trace of the change that the former make.
template <class Real, class Rate, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> forced_relaxation(const Relaxation<Rate>& c,
                                                      const Surroundings<Lattice, T>& around,
                                                      const NodeFlow<Lattice, T>& flow,
                                                      bool is_invariant, T& normal_change) {
  constexpr Real third = Real(1.0 / 3);
  const auto& [m, force, u] = flow;
  const T& rho = m.density;
  Moments<Lattice, T> change;
  change.density = -T{};     // x + (-0) is exactly x, so the compiler drops the addition
  NodeVector<Lattice, T> h;  // s_p rho u + (2 - s_p) F
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) h[a] = c.s_p * m.a[a] + c.force_weight * force[a];
  const auto normal = is_invariant ? with_normal_forcing<Real>(c, around, flow, h) : h;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) {
    change.a[a] = force[a];
    // m_eq = rho / 3 + rho u_a^2, F_m = 2 F_a u_a
    change.aa[a] = c.s_p_over_3 * rho - c.s_p * m.aa[a] + normal[a] * u[a];
    if (is_invariant) normal_change += (normal[a] - h[a]) * u[a];
  }
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    // m_eq = rho u_a u_b, F_m = F_a u_b + F_b u_a
    change.ab[p] = Real(0.5) * (h[a] * u[b] + h[b] * u[a]) - c.s_p * m.ab[p];
    if (is_invariant) {
      // m_eq = rho u_a (1/3 + u_b^2), F_m = F_a (1/3 + u_b^2)
      const T flux = c.flux * around.psi;
      change.abb[p] = (third + u[b] * u[b]) * (force[a] + c.s_q * m.a[a]) +
                      (flux * around.psi_abb[p] - c.s_q * m.abb[p]);
      change.aab[p] = (third + u[a] * u[a]) * (force[b] + c.s_q * m.a[b]) +
                      (flux * around.psi_aab[p] - c.s_q * m.aab[p]);
    } else {
      // m_eq = rho u_a / 3, F_m = F_a / 3
      change.abb[p] = third * force[a] + c.s_q_over_3 * m.a[a] - c.s_q * m.abb[p];
      change.aab[p] = third * force[b] + c.s_q_over_3 * m.a[b] - c.s_q * m.aab[p];
    }
    // m_eq = rho / 9 + rho (u_a^2 + u_b^2) / 3, F_m = 2 (F_a u_a + F_b u_b) / 3
    change.aabb[p] = c.s_p_over_9 * rho - c.s_p * m.aabb[p] + third * (h[a] * u[a] + h[b] * u[b]);
  }
  return change;
}

/// Adds the source term S Q_m to `change`; SourceCoefficients gives the equations. The term is
/// built from Z_ab = F_a F_b / (G psi^2). The interaction force is F = psi g / 3, where g is the
/// result of stencil_sum, and G = -1. So Z_ab = -g_a g_b / 9, which needs no division by psi.
template <class Rate, class Lattice, class T>
MENISCUS_INLINE void add_source(const Relaxation<Rate>& c, const NodeVector<Lattice, T>& g,
                                const NodeVector<Lattice, T>& u, Moments<Lattice, T>& change) {
  NodeVector<Lattice, T> z;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) z[a] = g[a] * g[a];
  const T trace = sum_of(z);
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a)
    change.aa[a] = change.aa[a] + c.k1 * z[a] + c.k2 * trace;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    const int a = first_axis(p);
    const int b = second_axis(p);
    change.ab[p] += c.k1 * g[a] * g[b];
    change.abb[p] += (c.along * z[a] + c.across * z[b]) * u[a];
    change.aab[p] += (c.along * z[b] + c.across * z[a]) * u[b];
    change.aabb[p] += c.fourth * (z[a] + z[b]);
    if constexpr (Lattice::dimension == 3) {
      const T beside = c.beside * z[third_axis(p)];
      const T skew = c.skew * g[third_axis(p)] * u[third_axis(p)];
      change.abb[p] = change.abb[p] + beside * u[a] + skew * g[a];
      change.aab[p] = change.aab[p] + beside * u[b] + skew * g[b];
    }
  }
}

/// Corrects `change`, which was computed with all even moments relaxing at s_p, for a bulk rate s_e
/// or a fourth-order rate s_epsilon that differs from s_p. Apart from F_m, the change of a moment
/// is proportional to its rate, so the correction is (s / s_p - 1) (change - F_m). `more_forcing`
/// is what the invariant scheme adds to the trace of F_m.
template <class Real, class Rate, class Lattice, class T>
MENISCUS_INLINE void split_even_rates(const Relaxation<Rate>& c, const NodeFlow<Lattice, T>& flow,
                                      const T& more_forcing, Moments<Lattice, T>& change) {
  constexpr int dimension = Lattice::dimension;
  NodeVector<Lattice, T> forcing;
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) forcing[a] = Real(2) * flow.force[a] * flow.u[a];
  const T relaxation = Real(1.0 / dimension) * (sum_of(change.aa) - sum_of(forcing) - more_forcing);
  MENISCUS_UNROLL
  for (int a = 0; a < dimension; ++a) change.aa[a] += c.bulk_excess * relaxation;
  MENISCUS_UNROLL
  for (int p = 0; p < Lattice::planes; ++p) {
    // The raw fourth-order moment contains a part of the trace of the second-order moments, and
    // that part relaxes at s_e. The remainder relaxes at s_epsilon. It is the paper's moment m2 in
    // two dimensions, and the fourth-order Hermite moment in three.
    const T of_trace = Real(dimension == 2 ? 4.0 / 3 : 2.0 / 3) * relaxation;
    const T forced = Real(1.0 / 3) * (forcing[first_axis(p)] + forcing[second_axis(p)]);
    change.aabb[p] +=
        c.fourth_order_excess * (change.aabb[p] - forced - of_trace) + c.bulk_excess * of_trace;
  }
}

/// The collision is compiled in several forms, so that a problem pays only for the terms it has.
enum class Form {
  paper,            ///< one of the paper's schemes, with all even moments relaxing at s_p
  paper_any_rates,  ///< the same, with any rates
  invariant,
  invariant_any_rates,
  gas_viscosity,  ///< any scheme and any rates, with a tau that depends on the density
  // The last form for one scheme each, which saves a GPU registers.
  paper_gas_viscosity,
  invariant_gas_viscosity,
};

/// Returns the cheapest form that has all the terms of a problem.
template <class Real>
MENISCUS_INLINE Form form_of(const NodeParameters<Real>& c) {
  if (c.rate_law.varies) return Form::gas_viscosity;
  if (c.is_invariant) return c.even_rates_differ ? Form::invariant_any_rates : Form::invariant;
  return c.even_rates_differ ? Form::paper_any_rates : Form::paper;
}

template <Form Of, class Real, class Rate, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> change_of_moments(const NodeParameters<Real>& c,
                                                      const Relaxation<Rate>& rates,
                                                      const Surroundings<Lattice, T>& around,
                                                      const NodeFlow<Lattice, T>& flow) {
  const bool is_invariant = Of == Form::invariant || Of == Form::invariant_any_rates ||
                            Of == Form::invariant_gas_viscosity ||
                            (Of == Form::gas_viscosity && c.is_invariant);
  T normal_change{};
  auto change = forced_relaxation<Real>(rates, around, flow, is_invariant, normal_change);
  if (is_invariant) add_invariant_terms(rates, around, flow, change);
  add_source(rates, around.stencil_sum, flow.u, change);
  if (Of != Form::paper && Of != Form::invariant && c.even_rates_differ) {
    const T more_forcing = is_invariant ? normal_change * (Real(1) / rates.even_forcing) : T{};
    split_even_rates<Real>(rates, flow, more_forcing, change);
  }
  return change;
}

/// Returns the change that a collision makes. Every schedule and back end calls this one function,
/// and so does the calibration of the invariant scheme.
template <Form Of, class Real, class Lattice, class T>
MENISCUS_INLINE Moments<Lattice, T> collision_of(const NodeParameters<Real>& c,
                                                 const Surroundings<Lattice, T>& around,
                                                 const NodeFlow<Lattice, T>& flow) {
  if constexpr (Of >= Form::gas_viscosity) {
    return change_of_moments<Of>(c, local_relaxation(c, flow.m.density), around, flow);
  } else {
    return change_of_moments<Of>(c, c.relaxation, around, flow);
  }
}

/// Collides the populations `f` in place.
template <Form Of, class Real, class Lattice, class T>
MENISCUS_INLINE void collide(const NodeParameters<Real>& c, const Surroundings<Lattice, T>& around,
                             const NodeFlow<Lattice, T>& flow, Populations<Lattice, T>& f) {
  add_moments<Real>(f, collision_of<Of>(c, around, flow));
}

}  // namespace meniscus::detail
