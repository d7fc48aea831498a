#pragma once

#include <meniscus/units/conversion.hpp>

namespace meniscus::detail {

/// Words the parts of a message in the units of the user's case, and with the keys that it has.
/// Every value is given in lattice units. A `format` is that of a number for fmt, such as ".3g".
class Wording {
 public:
  explicit Wording(const std::optional<Units>& units) : units_(units) {}

  [[nodiscard]] bool is_si() const { return units_.has_value(); }
  [[nodiscard]] std::string either(std::string on_lattice, std::string in_si) const {
    return is_si() ? std::move(in_si) : std::move(on_lattice);
  }

  /// Returns "0.03", or in SI "1.2 m/s".
  [[nodiscard]] std::string amount(double value, Quantity quantity,
                                   const std::string& format = ".4g") const;
  /// Returns "reduced temperature 0.9", or in SI "temperature 584 K".
  [[nodiscard]] std::string temperature(double value) const;
  /// Returns the key by which a wall or a region gets its temperature.
  [[nodiscard]] std::string temperature_key() const {
    return either("reduced_temperature", "temperature");
  }
  /// Returns the key that sets the fluid's own temperature.
  [[nodiscard]] std::string saturation_key() const {
    return either("fluid.reduced_temperature", "units.saturation_temperature");
  }
  /// Says how to lower the scale of the equation of state, which [units] chooses.
  [[nodiscard]] std::string softening() const {
    return either("lower fluid.scale", "raise fluid.interface_width");
  }

 private:
  std::optional<Units> units_;
};

}  // namespace meniscus::detail
