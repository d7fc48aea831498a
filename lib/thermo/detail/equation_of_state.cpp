#include <cmath>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/thermo/detail/equation_of_state.hpp>

namespace meniscus::detail {
namespace {

template <std::size_t N>
double polynomial(const std::array<double, N>& coefficients, double x) {
  double value = 0;
  for (std::size_t i = N; i-- > 0;) value = value * x + coefficients[i];
  return value;
}

/// What tells one equation of state from another, apart from its formula.
struct Family {
  double a, b, scale;
  double critical_temperature;  // in units of a / (b R)
  double critical_density;      // in units of 1 / b
  double packing_density;       // in units of 1 / b
};

Family family_of(Eos eos) {
  switch (eos) {
    case Eos::van_der_waals:
      return {9.0 / 49, 2.0 / 21, 1.0 / 16, 8.0 / 27, 1.0 / 3, 1};
    case Eos::carnahan_starling:
      return {1, 4, 1, 0.3773148125348952, 0.5217755367698158, 4};
  }
  throw InputError("fluid.eos is not a known equation of state");
}

DensityRatio unscaled_pressure(Eos eos, const FluidConstants& fluid) {
  const double rt = fluid.gas_constant * fluid.temperature;
  const double a = fluid.a;
  if (eos == Eos::carnahan_starling) {
    // rho RT (1 + n + n^2 - n^3) / (1 - n)^3 - a rho^2, with n = c rho
    const double c = fluid.b / 4;
    return {{rt, rt * c - a, (rt * c + 3 * a) * c, -(rt * c + 3 * a) * c * c, a * c * c * c},
            {1, -3 * c, 3 * c * c, -c * c * c}};
  }
  // rho RT / (1 - b rho) - a rho^2
  return {{rt, -a, a * fluid.b}, {1, -fluid.b}};
}

double temperature_of(const Fluid& fluid, double critical_temperature) {
  if (fluid.temperature.has_value() == fluid.reduced_temperature.has_value()) {
    throw InputError("give exactly one of fluid.reduced_temperature and fluid.temperature");
  }
  if (fluid.temperature) {
    require_positive(*fluid.temperature, "fluid.temperature");
    return *fluid.temperature;
  }
  require_positive(*fluid.reduced_temperature, "fluid.reduced_temperature");
  return *fluid.reduced_temperature * critical_temperature;
}

}  // namespace

double DensityRatio::operator()(double density) const {
  return density * polynomial(numerator, density) / polynomial(denominator, density);
}

EquationOfState::EquationOfState(const Fluid& fluid) {
  const Family family = family_of(fluid.eos);
  FluidConstants& c = constants_;
  c.a = fluid.a.value_or(family.a);
  c.b = fluid.b.value_or(family.b);
  c.gas_constant = fluid.gas_constant;
  c.scale = fluid.scale.value_or(family.scale);
  require_positive(c.a, "fluid.a");
  require_positive(c.b, "fluid.b");
  require_positive(c.gas_constant, "fluid.gas_constant");
  require_positive(c.scale, "fluid.scale");
  c.critical_temperature = family.critical_temperature * c.a / (c.b * c.gas_constant);
  c.critical_density = family.critical_density / c.b;
  c.temperature = temperature_of(fluid, c.critical_temperature);
  packing_density_ = family.packing_density / c.b;
  pressure_ = unscaled_pressure(fluid.eos, c);
  for (double& coefficient : pressure_.numerator) coefficient *= c.scale;
}

double EquationOfState::stiffness(double density) const {
  const double h = 1e-4 * std::fmin(density, packing_density_ - density);
  return (8 * (pressure(density + h) - pressure(density - h)) -
          (pressure(density + 2 * h) - pressure(density - 2 * h))) /
         (12 * h);
}

double EquationOfState::pseudopotential(double density) const {
  return std::sqrt(2 * (density / 3 - pressure(density)));
}

DensityRatio EquationOfState::squared_pseudopotential() const {
  DensityRatio squared = pressure_;
  for (double& coefficient : squared.numerator) coefficient *= -2;
  for (std::size_t i = 0; i < squared.denominator.size(); ++i) {
    squared.numerator[i] += 2 * squared.denominator[i] / 3;
  }
  return squared;
}

bool EquationOfState::has_real_pseudopotential(double density) const {
  return density > 0 && density < packing_density_ && pressure(density) < density / 3;
}

}  // namespace meniscus::detail
