#include <algorithm>
#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/support/detail/checks.hpp>

namespace meniscus::detail {
namespace {

template <std::size_t N>
double polynomial(const std::array<double, N>& coefficients, double x) {
  double value = 0;
  for (std::size_t i = N; i-- > 0;) value = value * x + coefficients[i];
  return value;
}

}  // namespace

double DensityRatio::operator()(double density) const {
  return density * polynomial(numerator, density) / polynomial(denominator, density);
}

EquationOfState::EquationOfState(Formula formula, double scale)
    : formula_(std::move(formula)), scale_(scale) {
  require_positive(scale, "fluid.scale");
  if (formula_.critical_temperature > 0) {
    if (formula_.temperature < formula_.critical_temperature) {
      unstable_density_ = formula_.critical_density;
    }
    return;
  }
  double softest = 0;
  for (int i = 1; i < 1000; ++i) {
    const double density = packing_density() * i / 1000;
    require_finite(stiffness(density),
                   "the slope of fluid.isotherm.pressure below its max_density");
    if (stiffness(density) >= softest) continue;
    softest = stiffness(density);
    unstable_density_ = density;
  }
}

double EquationOfState::stiffness(double density) const {
  const double h = 1e-4 * std::fmin(density, packing_density() - density);
  return (8 * (pressure(density + h) - pressure(density - h)) -
          (pressure(density + 2 * h) - pressure(density - 2 * h))) /
         (12 * h);
}

double EquationOfState::pseudopotential(double density) const {
  return std::sqrt(2 * (density / 3 - pressure(density)));
}

SquaredPseudopotential EquationOfState::squared_pseudopotential() const {
  SquaredPseudopotential squared;
  if (formula_.ratio) {
    DensityRatio& ratio = squared.ratio = *formula_.ratio;
    for (double& coefficient : ratio.numerator) coefficient *= -2 * scale_;
    for (std::size_t i = 0; i < ratio.denominator.size(); ++i) {
      ratio.numerator[i] += 2 * ratio.denominator[i] / 3;
    }
    return squared;
  }
  constexpr int intervals = 8192;
  squared.intervals_per_density = intervals / packing_density();
  for (int i = 0; i < intervals; ++i) {
    // The cubic interpolates four equally spaced points of the interval, including both ends. It is
    // built from Newton's form of the interpolating polynomial.
    std::array<double, 4> y{};
    for (int k = 0; k < 4; ++k) {
      const double place = std::clamp(i + k / 3.0, 1e-9, intervals - 1e-3);
      const double density = place / squared.intervals_per_density;
      y[k] = 2 * (1.0 / 3 - pressure(density) / density);
    }
    const double second = y[2] - 2 * y[1] + y[0];
    const double third = y[3] - 3 * y[2] + 3 * y[1] - y[0];
    squared.table.insert(squared.table.end(), {y[0], 3 * (y[1] - y[0]) - 1.5 * second + third,
                                               4.5 * (second - third), 4.5 * third});
  }
  return squared;
}

bool EquationOfState::has_real_pseudopotential(double density) const {
  return density > 0 && density < packing_density() && pressure(density) < density / 3;
}

}  // namespace meniscus::detail
