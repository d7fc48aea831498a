#pragma once

#include <meniscus/models/heat/detail/thermal_state.hpp>

// The terms of dE/dt + div(rho u h) = div(lambda grad T) at one node. Each is a sum of fluxes along
// the node's links, which the other end counts with the opposite sign, so the energy is conserved.
// See docs/heat-method.md.

namespace meniscus::detail {

/// Returns the lattice's Laplacian 6 sum_i w_i d_i, given a difference d_i along each link.
template <class Real, class Lattice, class T>
MENISCUS_INLINE T sum_over_links(const Populations<Lattice, T>& d) {
  constexpr int first_diagonal = diagonal_direction(Lattice::dimension, 0);
  T along_axes = d[1];
  T along_diagonals = d[first_diagonal];
  MENISCUS_UNROLL
  for (int i = 2; i < Lattice::directions; ++i) {
    if (i != first_diagonal) (i < first_diagonal ? along_axes : along_diagonals) += d[i];
  }
  return Real(6 * lattice_weight(Lattice::dimension, 1)) * along_axes +
         Real(1.0 / 6) * along_diagonals;
}

template <class Real, class Lattice, class T>
MENISCUS_INLINE T laplacian_of(const Populations<Lattice, T>& values) {
  constexpr Real all_weights = Real(6 * (1 - lattice_weight(Lattice::dimension, 0)));
  return sum_over_links<Real, Lattice>(values) - all_weights * values[0];
}

/// Returns how much warmer a neighbour is. Sites that do not conduct, which are the solid ones and
/// those beyond an open side, hold the temperature 0.
template <class T>
MENISCUS_INLINE T rise_to(const T& neighbour, const T& own) {
  return neighbour - if_positive(neighbour, own, T{});  // selecting the difference crashes GCC 12
}

/// What the enthalpy of a node's mass fluxes depends on, beside its flow. The sum is that of
/// `stencil_sum`.
template <class Lattice, class T>
struct ThermalNode {
  T energy, temperature, psi, psi_laplacian;
  NodeVector<Lattice, T> temperature_sum;
};

/// Returns the enthalpy h = (E + P_0) / rho, less the leading error of its transport in a moving
/// interface. With h_1 = rho dh/drho, h_2 = rho^2 d^2h/drho^2 and n = 2 grad(psi) / psi, that is
///
///   h - h_1 lap(psi) / (3 psi) - (h_1 + h_2) n^2 / 6 - u . (h_1 n + c_v grad T) / 2.
template <class Real, class Lattice, class T>
MENISCUS_INLINE T carried_enthalpy(const HeatParameters<Real>& c,
                                   const ThermalNode<Lattice, T>& node,
                                   const CollidedFlow<Lattice, T>& flow) {
  const T& rho = flow.density;
  const T screening = Real(1) + rho * (c.screening[0] + rho * c.screening[1]);
  const T per_density = Real(1) / rho;
  // One division gives both reciprocals.
  const T inverse = Real(1) / (node.psi * screening);
  const T per_psi = screening * inverse;
  const T screened = rho * node.psi * inverse;

  const T cohesion =
      screened * (c.cohesion_in_temperature[0] + c.cohesion_in_temperature[1] * node.temperature);
  const T work = c.vapour_pressure * per_density;
  const T minus_h1 = cohesion + work;
  const T h1_plus_h2 =
      work + cohesion * (screened * (c.screening[0] + 2 * c.screening[1] * rho) - Real(1));

  T squared_slope = flow.stencil_sum[0] * flow.stencil_sum[0];
  T along_psi = flow.u[0] * flow.stencil_sum[0];
  T along_temperature = flow.u[0] * node.temperature_sum[0];
  MENISCUS_UNROLL
  for (int a = 1; a < Lattice::dimension; ++a) {
    squared_slope += flow.stencil_sum[a] * flow.stencil_sum[a];
    along_psi += flow.u[a] * flow.stencil_sum[a];
    along_temperature += flow.u[a] * node.temperature_sum[a];
  }
  const T of_interface = minus_h1 * (node.psi_laplacian + along_psi) -
                         Real(2.0 / 9) * per_psi * h1_plus_h2 * squared_slope;
  return work + per_density * node.energy - Real(1.0 / 6) * c.capacity * along_temperature +
         Real(1.0 / 3) * per_psi * of_interface;
}

/// Returns the pressure across an interface, which is the same in it as in the two phases.
template <class Real, class Lattice>
MENISCUS_INLINE Real normal_pressure(const HeatParameters<Real>& c, Real rho,
                                     const Populations<Lattice, Real>& psi) {
  const auto g = stencil_sum<Real, Lattice>(psi);
  Real squared_slope = 0;
  MENISCUS_UNROLL
  for (int a = 0; a < Lattice::dimension; ++a) squared_slope += g[a] * g[a] / 9;
  return (rho / 3 - psi[0] * (psi[0] / 2 + laplacian_of<Real, Lattice>(psi) / 4) +
          c.epsilon * squared_slope / 8) /
         c.scale;
}

}  // namespace meniscus::detail
