// The built-in equations of state, in the form given by Yuan and Schaefer (2006). docs/method.md
// lists the formulas and their default constants.

#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

void set_temperature(Formula& formula, const Fluid& fluid) {
  if (fluid.temperature.has_value() == fluid.reduced_temperature.has_value()) {
    throw InputError("give exactly one of fluid.reduced_temperature and fluid.temperature");
  }
  require_positive(fluid.temperature.value_or(1), "fluid.temperature");
  require_positive(fluid.reduced_temperature.value_or(1), "fluid.reduced_temperature");
  formula.temperature = fluid.temperature.value_or(fluid.reduced_temperature.value_or(0) *
                                                   formula.critical_temperature);
}

/// The default constants a and b of an equation of state, and its dimensionless critical point.
struct Family {
  double a, b;
  double critical_temperature;  // in units of a / (b R)
  double critical_density;      // in units of 1 / b
};

Formula constants_of(const Fluid& fluid, const Family& family) {
  Formula formula;
  formula.a = fluid.a.value_or(family.a);
  formula.b = fluid.b.value_or(family.b);
  require_positive(formula.a, "fluid.a");
  require_positive(formula.b, "fluid.b");
  require_positive(fluid.gas_constant, "fluid.gas_constant");
  formula.critical_temperature =
      family.critical_temperature * formula.a / (formula.b * fluid.gas_constant);
  if (fluid.eos == Eos::redlich_kwong) {  // its attraction is a / sqrt(T), which gives Tc^(3/2)
    formula.critical_temperature = std::pow(formula.critical_temperature, 2.0 / 3);
  }
  formula.critical_density = family.critical_density / formula.b;
  formula.packing_density = 1 / formula.b;
  set_temperature(formula, fluid);
  return formula;
}

Formula with_ratio(Formula formula, const DensityRatio& ratio) {
  formula.ratio = ratio;
  formula.pressure = ratio;
  return formula;
}

/// The factor on the attraction at the fluid's temperature, and as in `ThermalTerms::alpha`.
struct Alpha {
  double value;
  std::array<double, 4> in_root;
};

/// Builds the general cubic equation of state,
///
///   p = rho RT / (1 - b rho) - alpha a rho^2 / (1 + u b rho + w b^2 rho^2)
///
/// as one ratio of polynomials. (u, w) is (0, 0) for van der Waals, (1, 0) for Redlich-Kwong and
/// Soave, and (2, -1) for Peng-Robinson.
Formula cubic(Formula formula, const Fluid& fluid, const Alpha& alpha, double u, double w) {
  const double rt = fluid.gas_constant * formula.temperature;
  const double a = alpha.value * formula.a;
  const double b = formula.b;
  const double r = fluid.gas_constant * formula.critical_temperature;
  ThermalTerms terms{{r, r * u * b, r * w * b * b},
                     {1, -b},
                     {1, (u - 1) * b, (w - u) * b * b, -w * b * b * b},
                     alpha.in_root,
                     {u * b, w * b * b}};
  for (double& coefficient : terms.alpha) coefficient *= formula.a;
  formula.thermal = terms;
  return with_ratio(formula, {{rt, rt * u * b - a, (rt * w * b + a) * b}, terms.denominator});
}

/// Returns Soave's temperature factor, alpha = (1 + m (1 - sqrt(T / Tc)))^2. `slope` holds the
/// coefficients of m as a polynomial in the acentric factor, with the constant term first.
Alpha soave_alpha(const Formula& formula, const Fluid& fluid, const std::array<double, 3>& slope) {
  const double omega = fluid.acentric_factor;
  if (!(omega >= -0.4 && omega <= 1.5)) {
    throw InputError(
        "fluid.acentric_factor is outside the range of real substances: give one from -0.4 to 1.5");
  }
  const double coldness = 1 - std::sqrt(formula.temperature / formula.critical_temperature);
  const double m = slope[0] + omega * (slope[1] + omega * slope[2]);
  return {std::pow(1 + m * coldness, 2), {(1 + m) * (1 + m), -2 * m * (1 + m), m * m}};
}

/// Builds the Carnahan-Starling equation of state,
///
///   p = rho RT (1 + n + n^2 - n^3) / (1 - n)^3 - a rho^2,  with n = b rho / 4
Formula carnahan_starling(const Fluid& fluid) {
  Formula formula = constants_of(fluid, {1, 4, 0.3773148125348952, 0.5217755367698158});
  const double rt = fluid.gas_constant * formula.temperature;
  const double a = formula.a;
  const double c = formula.b / 4;
  formula.packing_density = 1 / c;
  const double r = fluid.gas_constant * formula.critical_temperature;
  const std::array<double, 4> free_volume{1, -3 * c, 3 * c * c, -c * c * c};
  formula.thermal = {{r, r * c, r * c * c, -r * c * c * c}, free_volume, free_volume, {a}, {}};
  return with_ratio(
      formula, {{rt, rt * c - a, (rt * c + 3 * a) * c, -(rt * c + 3 * a) * c * c, a * c * c * c},
                free_volume});
}

/// Builds the Shan-Chen equation of state, p = rho / 3 - (1 - exp(-rho))^2 / (6 T).
Formula shan_chen(const Fluid& fluid) {
  Formula formula;
  formula.critical_temperature = 0.25;
  formula.critical_density = std::log(2.0);
  formula.packing_density = 20;
  set_temperature(formula, fluid);
  formula.pressure = [t = formula.temperature](double density) {
    return density / 3 - std::pow(std::expm1(-density), 2) / (6 * t);
  };
  return formula;
}

Formula custom(const Fluid& fluid) {
  if (fluid.temperature || fluid.reduced_temperature) {
    throw InputError(
        "a custom isotherm has its temperature built in: remove fluid.temperature and "
        "fluid.reduced_temperature");
  }
  require_positive(fluid.isotherm.max_density, "fluid.isotherm.max_density");
  Formula formula;
  formula.packing_density = fluid.isotherm.max_density;
  formula.pressure = fluid.isotherm.pressure;
  return formula;
}

}  // namespace

Formula formula_of(const Fluid& fluid) {
  if ((fluid.eos == Eos::custom) != static_cast<bool>(fluid.isotherm.pressure)) {
    throw InputError("fluid.isotherm and Eos::custom go together: give both, or neither");
  }
  const bool has_constants = fluid.eos != Eos::shan_chen && fluid.eos != Eos::custom;
  if (!has_constants && (fluid.a || fluid.b || fluid.gas_constant != 1)) {
    throw InputError(
        "this equation of state has no fluid.a, fluid.b or fluid.gas_constant: remove them");
  }
  constexpr Family redlich_kwong{2.0 / 49, 2.0 / 21, 0.20267685653535946, 0.25992104989487316};
  switch (fluid.eos) {
    case Eos::van_der_waals:
      return cubic(constants_of(fluid, {9.0 / 49, 2.0 / 21, 8.0 / 27, 1.0 / 3}), fluid, {1, {1}}, 0,
                   0);
    case Eos::carnahan_starling:
      return carnahan_starling(fluid);
    case Eos::peng_robinson: {
      const Formula f =
          constants_of(fluid, {2.0 / 49, 2.0 / 21, 0.17014442007035025, 0.25307658654159945});
      return cubic(f, fluid, soave_alpha(f, fluid, {0.37464, 1.54226, -0.26992}), 2, -1);
    }
    case Eos::redlich_kwong: {
      const Formula f = constants_of(fluid, redlich_kwong);
      const Alpha alpha{1 / std::sqrt(f.temperature),
                        {0, 0, 0, 1 / std::sqrt(f.critical_temperature)}};
      return cubic(f, fluid, alpha, 1, 0);
    }
    case Eos::redlich_kwong_soave: {
      const Formula f = constants_of(fluid, redlich_kwong);
      return cubic(f, fluid, soave_alpha(f, fluid, {0.480, 1.574, -0.176}), 1, 0);
    }
    case Eos::shan_chen:
      return shan_chen(fluid);
    case Eos::custom:
      return custom(fluid);
  }
  throw InputError("fluid.eos is not a known equation of state");
}

}  // namespace meniscus::detail
