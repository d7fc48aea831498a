#pragma once

#include <meniscus/problem/problem.hpp>
#include <meniscus/support/errors.hpp>
#include <string>
#include <vector>

namespace meniscus::detail {

/// The temperature or the heat flux that one part of a problem is given.
struct ThermalValue {
  enum class Part { domain, solid, side, fill, region };

  /// Whether heat flows through the part, as opposed to its being a part of the initial state.
  [[nodiscard]] bool is_boundary() const { return part != Part::fill && part != Part::region; }
  [[nodiscard]] const char* key() const { return flux ? "heat_flux" : "reduced_temperature"; }

  Part part;
  /// The place among the problem's solids, sides or regions.
  std::size_t index;
  /// How a message refers to the part.
  std::string owner;
  std::optional<double> temperature, flux;
};

inline bool has_thermal_condition(const Wall& wall) {
  return wall.reduced_temperature || wall.heat_flux;
}

/// Lists the parts that have a temperature or a heat flux of their own.
std::vector<ThermalValue> thermal_values_of(const Problem& problem);

/// An error in one of these values, by which a case file finds its line.
struct ThermalValueError : InputError {
  /// The message is the owner, followed by `fault`.
  ThermalValueError(const ThermalValue& value, const std::string& fault)
      : InputError(value.owner + ' ' + fault),
        part(value.part),
        index(value.index),
        key(value.key()) {}

  ThermalValue::Part part;
  std::size_t index;
  const char* key;
};

}  // namespace meniscus::detail
