#pragma once

#include <meniscus/physics/scheme.hpp>
#include <meniscus/support/detail/portability.hpp>

namespace meniscus::detail {

// What a node update needs to know, as plain values that a kernel can capture.

template <class Real>
struct RelaxationRates {
  Real shear;         // s_p
  Real bulk;          // s_e
  Real third_order;   // s_q
  Real fourth_order;  // s_epsilon
};

/// With Z_ab = F_a F_b / (G psi^2) of the interaction force, every scheme's source term is
///
///   Q_ab   = k1 Z_ab + k2 tr(Z) delta_ab
///   Q_abb  = (along Z_aa + across Z_bb) u_a
///   Q_aabb = fourth (Z_aa + Z_bb)
template <class Real>
struct SourceCoefficients {
  Real k1, k2, along, across, fourth;
};

/// The paper's Q_m in raw moments: Q_xyy = Q_4 / 3 and Q_xxyy = (2 Q_1 + Q_2) / 9, where the improved
/// scheme has Q_2 = -Q_1 / 2 and the original has Q_2 = -Q_1.
inline SourceCoefficients<double> source_coefficients(Source source, double epsilon, double k1) {
  if (source == Source::none) return {};
  const double k2 = -epsilon / 8 - k1;
  if (source == Source::original) return {k1, k2, 0, 0, (k1 + 2 * k2) / 3};
  return {k1, k2, (10 * epsilon - 5) / 16, -epsilon / 8, (k1 + 2 * k2) / 2};
}

/// The external force density is constant + per_density * rho.
template <class Real>
struct UniformForce {
  Array<Real, 3> constant, per_density;
};

/// psi^2 = rho numerator(rho) / denominator(rho), coefficients from the constant term up.
template <class Real>
struct PseudopotentialRatio {
  Array<Real, 5> numerator;
  Array<Real, 4> denominator;
};

template <class Real>
struct NodeParameters {
  RelaxationRates<Real> rates;
  SourceCoefficients<Real> source;
  UniformForce<Real> force;
  PseudopotentialRatio<Real> pseudopotential;
};

template <class Real, int N>
Array<Real, N> in_precision(const Array<double, N>& values) {
  Array<Real, N> result{};
  for (int i = 0; i < N; ++i) result[i] = static_cast<Real>(values[i]);
  return result;
}

template <class Real>
NodeParameters<Real> in_precision(const NodeParameters<double>& p) {
  const auto real = [](double value) { return static_cast<Real>(value); };
  return {{real(p.rates.shear), real(p.rates.bulk), real(p.rates.third_order),
           real(p.rates.fourth_order)},
          {real(p.source.k1), real(p.source.k2), real(p.source.along), real(p.source.across),
           real(p.source.fourth)},
          {in_precision<Real>(p.force.constant), in_precision<Real>(p.force.per_density)},
          {in_precision<Real>(p.pseudopotential.numerator),
           in_precision<Real>(p.pseudopotential.denominator)}};
}

}  // namespace meniscus::detail
