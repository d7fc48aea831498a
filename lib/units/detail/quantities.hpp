#pragma once

#include <array>
#include <meniscus/units/conversion.hpp>
#include <string_view>

namespace meniscus::detail {

/// A quantity's unit, as powers of the members of `Units`. A total is also multiplied by the volume
/// of a node.
struct QuantityKind {
  [[nodiscard]] constexpr bool is_total() const { return symbol_per_depth != nullptr; }

  Quantity id;
  const char* name;
  const char* symbol;
  const char* symbol_per_depth;
  int length = 0, time = 0, density = 0, temperature = 0, specific_energy = 0;
};

inline constexpr std::array<QuantityKind, 27> quantity_kinds{{
    {Quantity::number, "number", "", nullptr},
    {Quantity::length, "length", "m", nullptr, 1},
    {Quantity::area, "area", "m^2", nullptr, 2},
    {Quantity::time, "time", "s", nullptr, 0, 1},
    {Quantity::rate, "rate", "1/s", nullptr, 0, -1},
    {Quantity::velocity, "velocity", "m/s", nullptr, 1, -1},
    {Quantity::acceleration, "acceleration", "m/s^2", nullptr, 1, -2},
    {Quantity::density, "density", "kg/m^3", nullptr, 0, 0, 1},
    {Quantity::pressure, "pressure", "Pa", nullptr, 2, -2, 1},
    {Quantity::force_density, "force_density", "N/m^3", nullptr, 1, -2, 1},
    {Quantity::surface_tension, "surface_tension", "N/m", nullptr, 3, -2, 1},
    {Quantity::kinematic_viscosity, "kinematic_viscosity", "m^2/s", nullptr, 2, -1},
    {Quantity::dynamic_viscosity, "dynamic_viscosity", "Pa s", nullptr, 2, -1, 1},
    {Quantity::temperature, "temperature", "K", nullptr, 0, 0, 0, 1},
    {Quantity::latent_heat, "latent_heat", "J/kg", nullptr, 0, 0, 0, 0, 1},
    {Quantity::specific_heat, "specific_heat", "J/(kg K)", nullptr, 0, 0, 0, -1, 1},
    {Quantity::conductivity, "conductivity", "W/(m K)", nullptr, 2, -1, 1, -1, 1},
    {Quantity::heat_flux, "heat_flux", "W/m^2", nullptr, 1, -1, 1, 0, 1},
    {Quantity::mass, "mass", "kg", "kg/m", 0, 0, 1},
    {Quantity::mass_flow, "mass_flow", "kg/s", "kg/(m s)", 0, -1, 1},
    {Quantity::momentum, "momentum", "kg m/s", "kg/s", 1, -1, 1},
    {Quantity::force, "force", "N", "N/m", 1, -2, 1},
    {Quantity::torque, "torque", "N m", "N", 2, -2, 1},
    {Quantity::kinetic_energy, "kinetic_energy", "J", "J/m", 2, -2, 1},
    {Quantity::heat, "heat", "J", "J/m", 0, 0, 1, 0, 1},
    {Quantity::heat_flow, "heat_flow", "W", "W/m", 0, -1, 1, 0, 1},
    {Quantity::volume, "volume", "m^3", "m^2"},
}};

constexpr const QuantityKind& kind_of(Quantity quantity) {
  return quantity_kinds.at(static_cast<std::size_t>(quantity));
}

constexpr std::optional<Quantity> quantity_named(std::string_view name) {
  for (const QuantityKind& kind : quantity_kinds) {
    if (name == kind.name) return kind.id;
  }
  return std::nullopt;
}

}  // namespace meniscus::detail
