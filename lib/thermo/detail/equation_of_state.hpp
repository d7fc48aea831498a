#pragma once

#include <array>
#include <meniscus/thermo/fluid.hpp>
#include <vector>

namespace meniscus::detail {

/// rho * numerator(rho) / denominator(rho), coefficients from the constant term up. Every algebraic
/// equation of state has this form, and so has the square of its pseudopotential.
struct DensityRatio {
  std::array<double, 5> numerator{};
  std::array<double, 4> denominator{};

  [[nodiscard]] double operator()(double density) const;
};

/// psi^2 in a form that kernels can evaluate: a ratio or, for any other formula, a table.
struct SquaredPseudopotential {
  DensityRatio ratio;
  /// Four coefficients for each of equal intervals from the density 0: the cubic, in the position
  /// within the interval, that gives psi^2 / rho.
  std::vector<double> table;
  double intervals_per_density = 0;
};

/// An equation of state with its constants, before the factor on the pressure is applied. A constant
/// that the equation does not have is 0.
struct Formula {
  double a = 0, b = 0;
  double temperature = 0, critical_temperature = 0, critical_density = 0;
  /// No density reaches this; for most formulas the pressure is infinite there.
  double packing_density = 0;
  std::function<double(double)> pressure;
  /// The same pressure, if the formula is algebraic.
  std::optional<DensityRatio> ratio;
};

/// Throws InputError for constants that describe no fluid.
Formula formula_of(const Fluid& fluid);

/// One isotherm, and the pseudopotential that makes the lattice follow it. G is -1 throughout.
class EquationOfState {
 public:
  EquationOfState(Formula formula, double scale);

  [[nodiscard]] const Formula& formula() const { return formula_; }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] double packing_density() const { return formula_.packing_density; }
  /// A density at which the pressure falls. Without one the fluid has a single phase.
  [[nodiscard]] const std::optional<double>& unstable_density() const { return unstable_density_; }

  [[nodiscard]] double pressure(double density) const {
    return scale_ * formula_.pressure(density);
  }
  /// dp/drho, the squared speed of sound.
  [[nodiscard]] double stiffness(double density) const;

  /// sqrt(2 (rho/3 - p)); NaN where the pressure exceeds rho/3.
  [[nodiscard]] double pseudopotential(double density) const;
  [[nodiscard]] bool has_real_pseudopotential(double density) const;
  [[nodiscard]] SquaredPseudopotential squared_pseudopotential() const;

 private:
  Formula formula_;
  double scale_;
  std::optional<double> unstable_density_;
};

}  // namespace meniscus::detail
