#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>

namespace meniscus::detail {

/// Returns the collision's constants at a node whose tau depends on its density. Each coefficient
/// of the source term is that of the liquid, scaled by the local rate. See "A viscosity for each
/// phase" in docs/method.md.
template <class Real, class T>
MENISCUS_INLINE Relaxation<T> local_relaxation(const NodeParameters<Real>& c, const T& rho) {
  const RateLaw<Real>& law = c.rate_law;
  const Relaxation<Real>& liquid = c.relaxation;
  const T least = law.least_tau - T{};  // copies it to each lane
  const T greatest = law.greatest_tau - T{};
  T tau = law.tau_offset + law.tau_slope * rho;
  tau = tau > least ? tau : least;
  tau = tau < greatest ? tau : greatest;

  // One division gives both rates.
  const T below = law.third_order_below[0] + law.third_order_below[1] * tau;
  const T inverse = Real(1) / (tau * below);
  Relaxation<T> r;
  r.s_p = below * inverse;
  r.s_q = (law.third_order_above[0] + law.third_order_above[1] * tau) * tau * inverse;
  r.s_p_over_3 = Real(1.0 / 3) * r.s_p;
  r.s_p_over_9 = Real(1.0 / 9) * r.s_p;
  r.s_q_over_3 = Real(1.0 / 3) * r.s_q;
  r.force_weight = Real(2) - Real(0.5) * r.s_p;
  r.even_forcing = Real(1) - Real(0.5) * r.s_p;
  r.crossed = Real(2) - r.s_q;
  r.bulk_excess = law.fixed_bulk * tau - Real(law.fixed_bulk != 0 ? 1 : 0);
  r.fourth_order_excess = law.fixed_fourth_order * tau - Real(law.fixed_fourth_order != 0 ? 1 : 0);

  const T even = law.per_s_p * r.s_p;
  r.k1 = liquid.k1 * even;
  r.k2 = liquid.k2 * even;
  r.fourth = liquid.fourth * even;
  r.shear = liquid.shear * even;
  r.shear_beside = liquid.shear_beside * even;
  const T odd = law.per_s_q * r.s_q;
  r.along = liquid.along * odd;
  r.across = liquid.across * odd;
  r.beside = liquid.beside * odd;
  r.skew = liquid.skew * odd;
  r.mixed = liquid.mixed * odd;
  const T even_forced = law.per_even_forcing * r.even_forcing;
  r.normal_stress = liquid.normal_stress * even_forced;
  r.curvature = liquid.curvature * even_forced;
  r.cubic = liquid.cubic * even_forced;
  r.carried = liquid.carried * even_forced;
  r.carried_beside = liquid.carried_beside * even_forced;
  const T odd_forced = law.per_two_minus_s_q * r.crossed;
  r.flux = liquid.flux * odd_forced;
  r.flux_beside = liquid.flux_beside * odd_forced;
  return r;
}

}  // namespace meniscus::detail
