#pragma once

#include <meniscus/collision/detail/force.hpp>
#include <meniscus/models/heat/detail/heat_parameters.hpp>

// The equation of state at one node of a run with heat. E = rho e is the internal energy of a unit
// volume, and s is the square root of the reduced temperature. `ThermalTerms` has the formulas.

namespace meniscus::detail {

template <class Real, class T>
MENISCUS_INLINE T cubic_at(const Array<Real, 4>& coefficients, const T& x) {
  return coefficients[0] + x * (coefficients[1] + x * (coefficients[2] + x * coefficients[3]));
}

/// Returns g. The even and the odd terms are summed apart, which halves the wait for the result.
template <class Real, class T>
MENISCUS_INLINE T attraction_integral(const HeatParameters<Real>& c, const T& rho) {
  if (c.screening[0] == 0) return rho;
  constexpr int terms = HeatParameters<Real>::integral_terms;
  const T x = c.per_half_packing * rho - Real(1);
  const T square = x * x;
  T even = c.integral[terms - 2] - T{};  // copies it to each lane
  T odd = c.integral[terms - 1] - T{};
  MENISCUS_UNROLL
  for (int k = terms - 4; k >= 0; k -= 2) {
    even = even * square + c.integral[k];
    odd = odd * square + c.integral[k + 1];
  }
  return rho * (even + x * odd);
}

/// Returns e.
template <class Real, class T>
MENISCUS_INLINE T specific_energy(const HeatParameters<Real>& c, const T& rho, const T& s) {
  const T cohesion = c.alpha[0] + Real(0.5) * c.alpha[1] * s + Real(1.5) * c.alpha[3] / s;
  return c.capacity * s * s - cohesion * attraction_integral(c, rho);
}

/// Returns dE/dT at constant density.
template <class Real, class T>
MENISCUS_INLINE T heat_capacity(const HeatParameters<Real>& c, const T& rho) {
  return rho * (c.capacity - c.cohesion_in_temperature[1] * attraction_integral(c, rho));
}

/// Solves for s, in which e is quadratic. The Redlich-Kwong fluid alone needs Newton's method, with
/// a fixed number of steps so that the result depends on nothing but the state.
template <class Lanes, class Real, class T>
MENISCUS_INLINE T root_of_temperature(const HeatParameters<Real>& c, const T& rho,
                                      const T& energy) {
  const T g = c.per_capacity * attraction_integral(c, rho);
  const T e = c.per_capacity * energy / rho;
  const T middle = Real(0.5) * c.cohesion_in_root[1] * g;
  T s = middle +
        Lanes::sqrt_of_ratio(middle * middle + (e + c.cohesion_in_root[0] * g), Real(1) - T{});
  if (c.alpha[3] == 0) return s;
  for (int i = 0; i < 3; ++i)
    s = (Real(2) * s * s * s + Real(1.5) * c.alpha[3] * g) / (Real(3) * s * s - e);
  return s;
}

/// Returns psi, which is NaN unless the temperature is positive.
template <class Lanes, class Real, class T>
MENISCUS_INLINE T thermal_pseudopotential(const HeatParameters<Real>& c, const T& rho, const T& s) {
  T attraction = c.alpha[0] + s * (c.alpha[1] + s * c.alpha[2]);
  if (c.alpha[3] != 0) attraction += c.alpha[3] / s;
  const T below = cubic_at(c.denominator, rho);
  const T above = rho * (Real(2.0 / 3) * below - s * s * cubic_at(c.repulsive, rho) +
                         attraction * (rho * cubic_at(c.attractive, rho)));
  return Lanes::sqrt_of_ratio(if_positive(s, above, -below), below);
}

}  // namespace meniscus::detail
