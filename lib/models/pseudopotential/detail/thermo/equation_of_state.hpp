#pragma once

#include <array>
#include <meniscus/models/fluid.hpp>
#include <vector>

namespace meniscus::detail {

/// The rational function rho * numerator(rho) / denominator(rho). The coefficients of both
/// polynomials start with the constant term. Every algebraic equation of state has this form, and
/// so has the square of its pseudopotential.
struct DensityRatio {
  std::array<double, 5> numerator{};
  std::array<double, 4> denominator{};

  [[nodiscard]] double operator()(double density) const;
};

/// The square of the pseudopotential in a form that kernels can evaluate. It is a rational function
/// for an algebraic equation of state, and a table for any other.
struct SquaredPseudopotential {
  DensityRatio ratio;
  /// The table divides the densities from 0 upwards into equal intervals. For each, it holds the
  /// four coefficients of a cubic that gives psi^2 / rho from the position within the interval.
  std::vector<double> table;
  double intervals_per_density = 0;
};

/// How a pressure depends on the reduced temperature T. With s = sqrt(T),
///
///   p = rho [T repulsive(rho) - A(s) rho attractive(rho)] / denominator(rho),
///   A = alpha[0] + alpha[1] s + alpha[2] s^2 + alpha[3] / s.
///
/// Its second term is A rho^2 / D, with D = 1 + screening[0] rho + screening[1] rho^2. The internal
/// energy is then e = c_v Tc T - (A - T dA/dT) g, where g is the integral of 1 / D over rho.
struct ThermalTerms {
  [[nodiscard]] DensityRatio ratio_at(double temperature) const;
  /// Returns A - T dA/dT.
  [[nodiscard]] double cohesion(double temperature) const;

  std::array<double, 4> repulsive, attractive, denominator, alpha;
  std::array<double, 2> screening;
};

/// An equation of state with its constants, before the factor on the pressure is applied. A
/// constant that the equation does not have is 0.
struct Formula {
  double a = 0, b = 0;
  double temperature = 0, critical_temperature = 0, critical_density = 0;
  /// This is an upper bound on the density. For most formulas the pressure is infinite there.
  double packing_density = 0;
  std::function<double(double)> pressure;
  /// If the formula is algebraic, this is the same pressure as a rational function.
  std::optional<DensityRatio> ratio;
  /// This is empty if the formula has no true temperature.
  std::optional<ThermalTerms> thermal;
};

/// Returns a fluid's formula; see "Equations of state" in docs/method.md. Throws InputError if the
/// constants are unphysical.
Formula formula_of(const Fluid& fluid);

/// One isotherm p(rho), and the pseudopotential that gives the lattice fluid this pressure. The
/// interaction strength G is -1 throughout.
class EquationOfState {
 public:
  EquationOfState(Formula formula, double scale);

  [[nodiscard]] const Formula& formula() const { return formula_; }
  [[nodiscard]] double scale() const { return scale_; }
  [[nodiscard]] double packing_density() const { return formula_.packing_density; }
  /// Returns a density at which dp/drho is negative. If there is none, the fluid has a single
  /// phase.
  [[nodiscard]] const std::optional<double>& unstable_density() const { return unstable_density_; }

  [[nodiscard]] double pressure(double density) const {
    return scale_ * formula_.pressure(density);
  }
  /// Returns the pressure at a reduced temperature, where 0 stands for that of the isotherm.
  [[nodiscard]] double pressure(double density, double temperature) const {
    if (temperature == 0) return pressure(density);
    return scale_ * formula_.thermal.value().ratio_at(temperature)(density);
  }
  /// Returns dp/drho, the squared speed of sound.
  [[nodiscard]] double stiffness(double density) const;

  /// Returns psi = sqrt(2 (rho/3 - p)), which is NaN where the pressure exceeds rho/3.
  [[nodiscard]] double pseudopotential(double density) const;
  [[nodiscard]] bool has_real_pseudopotential(double density) const;
  [[nodiscard]] SquaredPseudopotential squared_pseudopotential() const;

 private:
  Formula formula_;
  double scale_;
  std::optional<double> unstable_density_;
};

}  // namespace meniscus::detail
