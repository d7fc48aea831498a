#include <cmath>
#include <meniscus/analysis/detail/plane_flow.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {

std::vector<double> theoretical_velocity(const PlaneFlow& flow, double viscosity) {
  std::vector<double> x = flow.position;
  std::vector<double> density = flow.density;
  x.insert(x.begin(), -flow.width / 2);
  x.push_back(flow.width / 2);
  density.insert(density.begin(), flow.density.front());
  density.push_back(flow.density.back());

  // The stress is F (x0 - x), with x0 such that the velocity returns to 0 at the far wall.
  std::vector<double> fluidity(x.size());  // the integrals of 1 / rho and of x / rho
  std::vector<double> moment(x.size());
  for (std::size_t i = 1; i < x.size(); ++i) {
    const double half_step = (x[i] - x[i - 1]) / 2;
    fluidity[i] = fluidity[i - 1] + half_step * (1 / density[i] + 1 / density[i - 1]);
    moment[i] = moment[i - 1] + half_step * (x[i] / density[i] + x[i - 1] / density[i - 1]);
  }
  const double x0 = moment.back() / fluidity.back();
  std::vector<double> velocity;
  for (std::size_t i = 1; i + 1 < x.size(); ++i) {
    velocity.push_back(flow.force / viscosity * (x0 * fluidity[i] - moment[i]));
  }
  return velocity;
}

std::vector<double> discrete_velocity(const PlaneFlow& flow, Orientation orientation,
                                      const Model& model, double wall_density) {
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
  const auto beyond_wall = [&](double position) {  // u there over u at the last node
    return 1 - spacing / (flow.width / 2 - std::abs(position));
  };
  equation.diagonal.front() +=
      (inertia.front() - 1.5 * force.front()) * beyond_wall(flow.position.front());
  equation.diagonal.back() +=
      (inertia.back() + 1.5 * force.back()) * beyond_wall(flow.position.back());
  return equation.solve(
      std::vector<double>(n, -flow.force / model.properties().viscosity * spacing * spacing));
}

double relative_error(const std::vector<double>& values, const std::vector<double>& reference) {
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < reference.size(); ++i) {
    error += (values[i] - reference[i]) * (values[i] - reference[i]);
    size += reference[i] * reference[i];
  }
  return std::sqrt(error / size);
}

}  // namespace meniscus::detail
