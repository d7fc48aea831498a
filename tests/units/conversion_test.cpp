#include <gtest/gtest.h>

#include <meniscus/units/detail/quantities.hpp>

namespace meniscus::test {
namespace {

constexpr Units some_units{2e-5, 3e-7, 110, 640, 5e5};

double unit(Quantity quantity, int dimension = 3) {
  return unit_of(quantity, some_units, dimension);
}

TEST(Units, FollowFromTheLawsThatDefineThem) {
  using Q = Quantity;
  const double length = 2e-5, time = 3e-7, density = 110, speed = length / time;
  const double pressure = density * speed * speed, volume = length * length * length;
  const std::vector<std::pair<Q, double>> expected{
      {Q::number, 1},
      {Q::length, length},
      {Q::area, length * length},
      {Q::time, time},
      {Q::rate, 1 / time},
      {Q::velocity, speed},
      {Q::acceleration, speed / time},
      {Q::density, density},
      {Q::pressure, pressure},
      {Q::force_density, pressure / length},
      {Q::surface_tension, pressure * length},
      {Q::kinematic_viscosity, speed * length},
      {Q::dynamic_viscosity, pressure * time},
      {Q::temperature, 640},
      {Q::latent_heat, 5e5},
      {Q::specific_heat, 5e5 / 640},
      {Q::conductivity, density * 5e5 * speed * length / 640},
      {Q::heat_flux, density * 5e5 * speed},
      {Q::mass, density * volume},
      {Q::mass_flow, density * volume / time},
      {Q::momentum, density * volume * speed},
      {Q::force, pressure * length * length},
      {Q::torque, pressure * volume},
      {Q::kinetic_energy, pressure * volume},
      {Q::heat, 5e5 * density * volume},
      {Q::heat_flow, 5e5 * density * volume / time},
      {Q::volume, volume}};
  ASSERT_EQ(expected.size(), detail::quantity_kinds.size());
  for (const auto& [quantity, value] : expected) {
    EXPECT_EQ(detail::kind_of(quantity).id, quantity);
    EXPECT_NEAR(unit(quantity) / value, 1, 1e-14) << detail::kind_of(quantity).name;
    EXPECT_EQ(unit_of(quantity, std::nullopt), 1);
  }
}

TEST(Units, OfTotalsArePerMetreOfDepthInTwoDimensions) {
  EXPECT_DOUBLE_EQ(unit(Quantity::force, 2), unit(Quantity::force) / 2e-5);
  EXPECT_EQ(symbol_of(Quantity::force, 2), "N/m");
  EXPECT_EQ(unit(Quantity::pressure, 2), unit(Quantity::pressure));
  EXPECT_EQ(symbol_of(Quantity::pressure, 2), "Pa");
}

}  // namespace
}  // namespace meniscus::test
