#include <cmath>
#include <meniscus/analysis/detail/discrete_flow.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {

std::vector<double> discrete_velocity(const DensityProfile& flow, double driving_force,
                                      Orientation orientation, const Model& model,
                                      double wall_density) {
  const std::size_t n = flow.density.size();
  const bool aligned = orientation == Orientation::aligned;
  const double spacing = aligned ? 1 : std::sqrt(0.5);
  std::vector<double> padded_psi(n + 4, model.eos().pseudopotential(wall_density));
  for (std::size_t i = 0; i < n; ++i)
    padded_psi[i + 2] = model.eos().pseudopotential(flow.density[i]);

  // The source term enters the equation as an extra density: Q_6 / u when aligned, and
  // -sqrt(2) (Q_4 + Q_6) / (4 u) when oblique.
  const SourceCoefficients source = model.source();
  const double source_factor = aligned ? -3 * source.across : 1.5 * (source.along + source.across);
  std::vector<double> inertia(n);
  std::vector<double> force(n);
  for (std::size_t i = 0; i < n; ++i) {
    const double* psi = &padded_psi[i + 2];
    const double gradient =
        aligned ? (psi[1] - psi[-1]) / 2 : (psi[2] + 4 * psi[1] - 4 * psi[-1] - psi[-2]) / 12;
    force[i] = psi[0] * gradient;
    inertia[i] = flow.density[i] + source_factor * gradient * gradient;
  }

  Tridiagonal equation(n);
  for (std::size_t i = 0; i < n; ++i) {
    equation.diagonal[i] = -2 * inertia[i];
    if (i > 0) equation.lower[i] = inertia[i - 1] + 1.5 * force[i - 1];
    if (i + 1 < n) equation.upper[i] = inertia[i + 1] - 1.5 * force[i + 1];
  }
  const auto beyond_wall = [&](double gap) {  // u there over u at the last node
    return 1 - spacing / gap;
  };
  equation.diagonal.front() += (inertia.front() - 1.5 * force.front()) *
                               beyond_wall(flow.position.front() - flow.first_wall);
  equation.diagonal.back() +=
      (inertia.back() + 1.5 * force.back()) * beyond_wall(flow.last_wall - flow.position.back());
  return equation.solve(
      std::vector<double>(n, -driving_force / model.properties().viscosity * spacing * spacing));
}

}  // namespace meniscus::detail
