#pragma once

#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>

namespace meniscus::detail {

/// An equation of state at any temperature; see `ThermalTerms`. Temperatures are reduced. Pressures
/// include the fluid's scale, and energies do not.
class ThermalEos {
 public:
  /// The formula of `eos` must have `ThermalTerms`.
  explicit ThermalEos(const EquationOfState& eos);

  [[nodiscard]] const ThermalTerms& terms() const { return terms_; }
  [[nodiscard]] EquationOfState isotherm(double temperature) const;

  [[nodiscard]] double pressure(double density, double temperature) const;
  /// Returns the internal energy of a unit mass, less that of the dilute gas. It is negative.
  [[nodiscard]] double potential_energy(double density, double temperature) const;
  /// Returns g, the integral of 1 / D from the density 0.
  [[nodiscard]] double attraction_integral(double density) const;
  /// Returns the difference between the enthalpies of two phases.
  [[nodiscard]] double latent_heat(const Coexistence& phases, double temperature) const;

  /// Returns c_p less c_v of the dilute gas, per unit of reduced temperature.
  [[nodiscard]] double excess_heat_capacity(double density, double temperature) const;

  /// Returns the density at which a phase has this pressure. The result is empty if the phase would
  /// lie beyond its spinodal. Above the critical temperature there is only gas.
  [[nodiscard]] std::optional<double> density_of(Phase phase, double pressure,
                                                 double temperature) const;

 private:
  Formula formula_;
  ThermalTerms terms_;
  double scale_;
};

}  // namespace meniscus::detail
