#pragma once

#include <meniscus/support/detail/portability.hpp>

// The constants of the heat equation, as kernels use them. Temperatures are reduced, and s is the
// square root of one. See `ThermalTerms` for the symbols, and docs/heat-method.md.

namespace meniscus::detail {

/// The conductivity of a link, per unit of reduced temperature. It is linear in the product of the
/// pseudopotentials at the link's ends, and constant in and near the two phases.
template <class Real>
struct Conductivity {
  template <class T>
  [[nodiscard]] MENISCUS_INLINE T between(const T& psi, const T& other_psi) const {
    return greater<T>(lesser<T>(slope * psi * other_psi + offset, greatest - T{}), least - T{});
  }

  Real slope, offset, least, greatest;
};

template <class Real>
struct HeatParameters {
  static constexpr int integral_terms = 14;

  template <class To>
  [[nodiscard]] HeatParameters<To> converted() const {
    const auto real = [](Real value) { return static_cast<To>(value); };
    const auto all = [&](auto to, const auto& from) {
      int i = 0;
      for (const Real value : from.values) to[i++] = real(value);
      return to;
    };
    using Four = Array<To, 4>;
    return {{real(conductivity.slope), real(conductivity.offset), real(conductivity.least),
             real(conductivity.greatest)},
            real(capacity),
            real(per_capacity),
            real(vapour_pressure),
            real(scale),
            real(epsilon),
            real(per_half_packing),
            all(Array<To, integral_terms>{}, integral),
            all(Array<To, 2>{}, screening),
            all(Four{}, alpha),
            all(Array<To, 2>{}, cohesion_in_root),
            all(Array<To, 2>{}, cohesion_in_temperature),
            all(Four{}, repulsive),
            all(Four{}, attractive),
            all(Four{}, denominator)};
  }

  Conductivity<Real> conductivity;
  /// c_v Tc, and its reciprocal.
  Real capacity, per_capacity;
  /// P_0, without the scale.
  Real vapour_pressure;
  Real scale, epsilon;
  /// g / rho is a polynomial in x = rho per_half_packing - 1, which spares a logarithm.
  Real per_half_packing;
  Array<Real, integral_terms> integral;
  Array<Real, 2> screening;
  Array<Real, 4> alpha;
  /// The tangents to the cohesion at the fluid's own temperature, as functions of s and of s^2. The
  /// first is exact unless alpha[3] is set.
  Array<Real, 2> cohesion_in_root, cohesion_in_temperature;
  /// The numerators include twice the scale, as psi^2 needs them.
  Array<Real, 4> repulsive, attractive, denominator;
};

}  // namespace meniscus::detail
