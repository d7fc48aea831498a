#pragma once

#include <cmath>
#include <vector>

#include "common/channel.hpp"

namespace meniscus::apps {

/// Returns the solution of the paper's finite-difference equation for the velocity, which the paper
/// labels "LB-ana". The equation holds if the bulk relaxation rate equals the shear rate. The
/// boundary condition used here is that the velocity falls linearly to zero at the wall.
inline std::vector<double> discrete_velocity(const FlowProfile& flow, double driving_force,
                                             Orientation orientation, const Properties& properties,
                                             double wall_density) {
  const std::size_t n = flow.density.size();
  const bool aligned = orientation == Orientation::aligned;
  const double spacing = aligned ? 1 : std::sqrt(0.5);
  const auto psi_of = [&](double rho) {
    return std::sqrt(2 * (rho / 3 - properties.pressure(rho)));
  };
  std::vector<double> padded_psi(n + 4, psi_of(wall_density));
  for (std::size_t i = 0; i < n; ++i) padded_psi[i + 2] = psi_of(flow.density[i]);

  // The improved source term enters the equation as an extra density, which is this factor times
  // the squared gradient of psi. It is Q_6 / u when aligned, and -sqrt(2) (Q_4 + Q_6) / (4 u) when
  // oblique.
  const double epsilon = properties.scheme.epsilon.value();
  const double improved_factor = aligned ? 3 * epsilon / 8 : (24 * epsilon - 15) / 32;
  const double source_factor = properties.scheme.source == Source::improved ? improved_factor : 0;
  std::vector<double> inertia(n);
  std::vector<double> force(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double* psi = &padded_psi[i + 2];
    const double gradient =
        aligned ? (psi[1] - psi[-1]) / 2 : (psi[2] + 4 * psi[1] - 4 * psi[-1] - psi[-2]) / 12;
    force[i] = psi[0] * gradient;
    inertia[i] = flow.density[i] + source_factor * gradient * gradient;
  }

  // Row i of the equation reads lower(i) u[i-1] + diagonal[i] u[i] + upper(i) u[i+1] = right[i].
  const auto lower = [&](std::size_t i) { return inertia[i - 1] + 1.5 * force[i - 1]; };
  const auto upper = [&](std::size_t i) { return inertia[i + 1] - 1.5 * force[i + 1]; };
  std::vector<double> diagonal(n);
  for (std::size_t i = 0; i < n; ++i) diagonal[i] = -2 * inertia[i];
  // This returns the ratio of the velocity one spacing past the last fluid node to the velocity at
  // that node. It extrapolates linearly through u = 0 at the wall, which is `gap` away.
  const auto beyond_wall = [&](double gap) { return 1 - spacing / gap; };
  diagonal.front() += (inertia.front() - 1.5 * force.front()) *
                      beyond_wall(flow.position.front() - flow.first_wall);
  diagonal.back() +=
      (inertia.back() + 1.5 * force.back()) * beyond_wall(flow.last_wall - flow.position.back());

  // The Thomas algorithm turns the right-hand side into the velocity.
  std::vector<double> u(n, -driving_force / properties.viscosity * spacing * spacing);
  for (std::size_t i = 1; i < n; ++i) {
    const double factor = lower(i) / diagonal[i - 1];
    diagonal[i] -= factor * upper(i - 1);
    u[i] -= factor * u[i - 1];
  }
  for (std::size_t i = n; i-- > 0;)
    u[i] = (u[i] - (i + 1 < n ? upper(i) * u[i + 1] : 0)) / diagonal[i];
  return u;
}

}  // namespace meniscus::apps
