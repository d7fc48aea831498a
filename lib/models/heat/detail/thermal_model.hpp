#pragma once

#include <meniscus/models/heat/detail/heat_parameters.hpp>
#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/thermal_eos.hpp>

namespace meniscus::detail {

/// A model with heat. Temperatures are reduced.
class ThermalModel {
 public:
  /// `fill_density` matters only above the critical point, where it sets the conductivity. Throws
  /// InputError if the fluid has no temperature, or a value of `heat` is out of range.
  ThermalModel(std::shared_ptr<const Model> model, const Heat& heat, double fill_density);

  [[nodiscard]] const Heat& heat() const { return heat_; }
  [[nodiscard]] const ThermalEos& eos() const { return eos_; }
  /// Returns the fluid's own temperature, at which its phases and epsilon were found.
  [[nodiscard]] double temperature() const { return temperature_; }
  /// Returns the saturation pressure at that temperature or, for one phase, that of the fill.
  [[nodiscard]] double pressure() const { return pressure_; }
  [[nodiscard]] const Conductivity<double>& conductivity() const { return conductivity_; }
  [[nodiscard]] double conductivity_of(Phase phase) const;

  /// Returns the internal energy of a unit mass.
  [[nodiscard]] double energy(double density, double temperature) const;
  /// Returns the density of a fluid that is brought from one temperature to another at constant
  /// pressure. The result is empty if its phase cannot exist there.
  [[nodiscard]] std::optional<double> heated(double density, double from, double to) const;

  /// Returns the constants of the kernels, with `pressure()` as the vapour's.
  [[nodiscard]] HeatParameters<double> parameters() const;

 private:
  std::shared_ptr<const Model> model_;
  Heat heat_;
  ThermalEos eos_;
  double temperature_, pressure_;
  double gas_density_, liquid_density_;
  Conductivity<double> conductivity_{};
};

}  // namespace meniscus::detail
