#pragma once

#include <array>
#include <meniscus/thermo/fluid.hpp>

namespace meniscus::detail {

/// rho * numerator(rho) / denominator(rho), coefficients from the constant term up. Every algebraic
/// equation of state has this form, and so has the square of its pseudopotential.
struct DensityRatio {
  std::array<double, 5> numerator{};
  std::array<double, 4> denominator{};

  [[nodiscard]] double operator()(double density) const;
};

/// The constants of a fluid with every default filled in.
struct FluidConstants {
  double a = 0;
  double b = 0;
  double gas_constant = 0;
  double scale = 0;
  double temperature = 0;
  double critical_temperature = 0;
  double critical_density = 0;
};

/// One isotherm, and the pseudopotential that makes the lattice follow it. G is -1 throughout.
class EquationOfState {
 public:
  /// Throws InputError for constants that describe no fluid.
  explicit EquationOfState(const Fluid& fluid);

  [[nodiscard]] const FluidConstants& constants() const { return constants_; }
  [[nodiscard]] bool subcritical() const {
    return constants_.temperature < constants_.critical_temperature;
  }
  /// The density at which the pressure becomes infinite.
  [[nodiscard]] double packing_density() const { return packing_density_; }

  [[nodiscard]] double pressure(double density) const { return pressure_(density); }
  /// dp/drho, the squared speed of sound.
  [[nodiscard]] double stiffness(double density) const;

  /// sqrt(2 (rho/3 - p)); NaN where the pressure exceeds rho/3.
  [[nodiscard]] double pseudopotential(double density) const;
  [[nodiscard]] DensityRatio squared_pseudopotential() const;
  [[nodiscard]] bool has_real_pseudopotential(double density) const;

 private:
  FluidConstants constants_;
  DensityRatio pressure_;
  double packing_density_ = 0;
};

}  // namespace meniscus::detail
