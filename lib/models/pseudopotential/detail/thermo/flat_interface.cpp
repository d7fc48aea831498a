#include <algorithm>
#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

constexpr double widest_interface = 2000;

/// Solves the equations of "The flat interface" in docs/method.md by Newton's method in the
/// logarithm of the density. The iteration is damped by a pseudo-time step, which grows as it
/// proceeds. The equations do not determine the position of the interface, so the density of the
/// middle node is held fixed. That node's equation then determines one more unknown, which is the
/// logarithm of the pressure if epsilon is given, and otherwise epsilon.
class ProfileSolver {
 public:
  ProfileSolver(const EquationOfState& eos, const Coexistence& start, double width,
                std::optional<double> given_epsilon, double guess)
      : log_density(2 * static_cast<std::size_t>(12 * width + 40) + 1),
        pressure(start.pressure),
        epsilon(given_epsilon.value_or(guess)),
        eos_(eos),
        fits_epsilon_(!given_epsilon) {
    for (std::size_t i = 0; i < log_density.size(); ++i) {
      const double x = static_cast<double>(i) - static_cast<double>(middle());
      const double liquid_share = 1 / (1 + std::exp(4 * x / width));
      log_density[i] =
          std::log(start.gas_density + liquid_share * (start.liquid_density - start.gas_density));
    }
  }

  bool converge() {
    double damping = 1;
    for (int iteration = 0; iteration < 600; ++iteration) {
      const double change = improve(damping);
      if (!std::isfinite(change)) return false;
      if (change < 1e-10 && damping < 1e-8) return true;
      if (change < largest_change) damping *= 0.7;
    }
    return false;
  }

  std::vector<double> log_density;
  double pressure;
  double epsilon;

 private:
  static constexpr double largest_change = 0.2;

  [[nodiscard]] std::size_t middle() const { return log_density.size() / 2; }

  /// Takes one damped Newton step, and returns the largest change before the step is limited.
  double improve(double damping) {
    const std::size_t n = log_density.size();
    std::vector<double> density(n);
    std::vector<double> psi(n);
    std::vector<double> psi_slope(n);
    for (std::size_t i = 0; i < n; ++i) {
      density[i] = std::exp(log_density[i]);
      psi[i] = eos_.pseudopotential(density[i]);
      psi_slope[i] = density[i] * (1.0 / 3 - eos_.stiffness(density[i])) / psi[i];
    }
    Tridiagonal jacobian(n);
    std::vector<double> residual(n);
    std::vector<double> free_slope(n);
    for (std::size_t i = 0; i < n; ++i) {
      const std::size_t before = i == 0 ? 0 : i - 1;
      const std::size_t after = std::min(i + 1, n - 1);
      const double sum = psi[after] + psi[before];
      const double jump = psi[after] - psi[before];
      residual[i] = density[i] / 3 - psi[i] * sum / 4 + epsilon * jump * jump / 32 - pressure;
      free_slope[i] = fits_epsilon_ ? jump * jump / 32 : -pressure;
      jacobian.lower[i] = -(psi[i] / 4 + epsilon * jump / 16) * psi_slope[before];
      jacobian.upper[i] = -(psi[i] / 4 - epsilon * jump / 16) * psi_slope[after];
      jacobian.diagonal[i] = (1 + damping) * density[i] / 3 - sum / 4 * psi_slope[i];
    }
    jacobian.diagonal.front() += jacobian.lower.front();
    jacobian.diagonal.back() += jacobian.upper.back();

    // Take the pinned node's equation out of the system; it then determines the free unknown.
    const std::size_t m = middle();
    const double pinned_lower = std::exchange(jacobian.lower[m], 0);
    const double pinned_upper = std::exchange(jacobian.upper[m], 0);
    const double pinned_residual = std::exchange(residual[m], 0);
    const double pinned_slope = std::exchange(free_slope[m], 0);
    jacobian.diagonal[m] = 1;
    const std::vector<double> direct = jacobian.solve(residual);
    const std::vector<double> response = jacobian.solve(free_slope);
    const double free_change =
        -(pinned_residual - pinned_lower * direct[m - 1] - pinned_upper * direct[m + 1]) /
        (pinned_slope - pinned_lower * response[m - 1] - pinned_upper * response[m + 1]);

    // The free unknown is held while the damping is strong, because a profile that has not yet
    // settled would give it a biased update.
    const double free_step = damping > 0.01 ? 0 : free_change;
    double change = std::abs(free_step);
    for (std::size_t i = 0; i < n; ++i) {
      change = std::max(change, std::abs(direct[i] + free_step * response[i]));
    }
    if (!std::isfinite(free_change)) return free_change;
    const double step = std::min(1.0, largest_change / change);
    for (std::size_t i = 0; i < n; ++i) {
      // The pressure rises steeply towards the packing density, so one step may cover only a tenth
      // of the remaining distance to it.
      const double ceiling = std::log(density[i] + 0.1 * (eos_.packing_density() - density[i]));
      log_density[i] =
          std::min(ceiling, log_density[i] - step * (direct[i] + free_step * response[i]));
    }
    if (fits_epsilon_) {
      epsilon += step * free_step;
    } else {
      pressure *= std::exp(step * free_step);
    }
    return change;
  }

  const EquationOfState& eos_;
  bool fits_epsilon_;
};

/// Estimates the width W by equating the capillary term psi psi'' / 2, taken as
/// psi_l (psi_l - psi_g) / (2 W^2), with the depth of the isotherm's loop below the coexistence
/// pressure.
double estimated_width(const EquationOfState& eos, const Coexistence& maxwell) {
  const double liquid_psi = eos.pseudopotential(maxwell.liquid_density);
  const double jump = liquid_psi - eos.pseudopotential(maxwell.gas_density);
  const double depth = maxwell.pressure - eos.pressure(spinodals(eos).liquid_density);
  return std::sqrt(std::abs(jump) * liquid_psi / (2 * depth));
}

}  // namespace

std::optional<FlatInterface> FlatInterface::find(const EquationOfState& eos,
                                                 const Coexistence& maxwell,
                                                 std::optional<double> epsilon) {
  const double width = estimated_width(eos, maxwell);
  if (!(width < widest_interface)) return std::nullopt;
  // The fitted epsilon is near 2 if psi^2 is proportional to the density in the gas, and near 1 if
  // psi itself is. The initial guess distinguishes these two cases.
  const double guess = eos.stiffness(1e-3 * maxwell.gas_density) > 0.3 ? 1 : 1.7;
  FlatInterface interface;
  if (epsilon) interface.continuum_ = mechanical_stability(eos, *epsilon);
  ProfileSolver solver(eos, interface.continuum_.value_or(maxwell), width, epsilon, guess);
  if (!solver.converge()) return std::nullopt;

  interface.epsilon_ = solver.epsilon;
  interface.log_density_ = solver.log_density;
  interface.phases_ = {std::exp(solver.log_density.back()), std::exp(solver.log_density.front()),
                       solver.pressure};
  const Spinodals limits = spinodals(eos);
  if (interface.phases_.gas_density >= limits.gas_density ||
      interface.phases_.liquid_density <= limits.liquid_density) {
    return std::nullopt;
  }
  for (const double value : solver.log_density) {
    interface.psi_.push_back(eos.pseudopotential(std::exp(value)));
  }
  return interface;
}

double FlatInterface::reach() const {
  const std::size_t middle = log_density_.size() / 2;
  const auto is_bulk = [&](std::size_t distance) {
    return std::abs(log_density_[middle - distance] - log_density_.front()) < 1e-14 &&
           std::abs(log_density_[middle + distance] - log_density_.back()) < 1e-14;
  };
  std::size_t distance = middle;
  while (distance > 0 && is_bulk(distance - 1)) --distance;
  // Two nodes are added because the interpolation reads that much further.
  return static_cast<double>(distance + 2);
}

double FlatInterface::density_at(double distance) const {
  const auto last = static_cast<double>(log_density_.size() - 1);
  const double x = distance + last / 2;
  if (x <= 1) return phases_.liquid_density;
  if (x >= last - 1) return phases_.gas_density;
  const auto i = static_cast<std::size_t>(x);
  const double t = x - static_cast<double>(i);
  const double* y = &log_density_[i - 1];
  // The logarithm of the density is interpolated by a Catmull-Rom cubic.
  const double cubic = 3 * (y[1] - y[2]) + y[3] - y[0];
  const double quadratic = 2 * y[0] - 5 * y[1] + 4 * y[2] - y[3];
  return std::exp(y[1] + t / 2 * (y[2] - y[0] + t * (quadratic + t * cubic)));
}

double FlatInterface::width() const {
  double steepest = 0;
  for (std::size_t i = 1; i < log_density_.size(); ++i) {
    steepest = std::max(steepest, std::exp(log_density_[i - 1]) - std::exp(log_density_[i]));
  }
  return (phases_.liquid_density - phases_.gas_density) / steepest;
}

double FlatInterface::surface_tension(double k1) const {
  // The interaction force uses differences between adjacent nodes, and the source term uses central
  // differences. Links meet the surface of a drop at every angle, so the force is represented by
  // the mean of both sums. These are I_1 and I_2 in "The flat interface" in docs/method.md.
  double along_links = 0;
  double across_nodes = 0;
  for (std::size_t i = 1; i + 1 < psi_.size(); ++i) {
    along_links += std::pow(psi_[i + 1] - psi_[i], 2);
    across_nodes += std::pow((psi_[i + 1] - psi_[i - 1]) / 2, 2);
  }
  return (along_links + across_nodes) / 12 - k1 * across_nodes;
}

double FlatInterface::vapour_pressure_rise(double k1) const {
  // This is the mechanical stability condition for a curved interface, to first order in the
  // curvature. The result is P in "Evaporation of small drops" in docs/method.md.
  double tension_outside = 0;
  double weighted = 0;
  double weights = 0;
  for (std::size_t i = psi_.size() - 2; i > 0; --i) {
    const double slope = (psi_[i - 1] - psi_[i + 1]) / 2;
    const double tension_here = (1.0 / 6 - k1) * slope * slope;
    const double weight = slope / std::pow(psi_[i], 1 + epsilon_);
    weighted += weight * (psi_[i] * slope / 4 - tension_outside - tension_here / 2);
    weights += weight;
    tension_outside += tension_here;
  }
  return weighted / weights;
}

}  // namespace meniscus::detail
