#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/thermal_eos.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {

DensityRatio ThermalTerms::ratio_at(double temperature) const {
  const double s = std::sqrt(temperature);
  const double attraction = alpha[0] + s * (alpha[1] + s * alpha[2]) + alpha[3] / s;
  DensityRatio ratio{{}, denominator};
  for (std::size_t i = 0; i < denominator.size(); ++i) {
    ratio.numerator[i] += temperature * repulsive[i];
    ratio.numerator[i + 1] -= attraction * attractive[i];
  }
  return ratio;
}

double ThermalTerms::cohesion(double temperature) const {
  const double s = std::sqrt(temperature);
  return alpha[0] + alpha[1] * s / 2 + 1.5 * alpha[3] / s;
}

ThermalEos::ThermalEos(const EquationOfState& eos)
    : formula_(eos.formula()), terms_(formula_.thermal.value()), scale_(eos.scale()) {}

EquationOfState ThermalEos::isotherm(double temperature) const {
  Formula formula = formula_;
  formula.temperature = temperature * formula.critical_temperature;
  formula.ratio = terms_.ratio_at(temperature);
  formula.pressure = *formula.ratio;
  return {formula, scale_};
}

double ThermalEos::pressure(double density, double temperature) const {
  return scale_ * terms_.ratio_at(temperature)(density);
}

double ThermalEos::attraction_integral(double density) const {
  const auto [u, w] = terms_.screening;
  if (u == 0) return density;
  const double root = std::sqrt(u * u - 4 * w);
  return 2 / root * std::atanh(root * density / (2 + u * density));
}

double ThermalEos::potential_energy(double density, double temperature) const {
  return -terms_.cohesion(temperature) * attraction_integral(density);
}

double ThermalEos::latent_heat(const Coexistence& phases, double temperature) const {
  const auto enthalpy = [&](double density) {
    return potential_energy(density, temperature) + phases.pressure / scale_ / density;
  };
  return enthalpy(phases.gas_density) - enthalpy(phases.liquid_density);
}

double ThermalEos::excess_heat_capacity(double density, double temperature) const {
  constexpr double step = 1e-6;
  const auto pressure_at = [&](double rho, double t) { return pressure(rho, t); };
  const auto enthalpy_at = [&](double rho, double t) {
    return potential_energy(rho, t) + pressure(rho, t) / scale_ / rho;
  };
  const auto rise = [&](const auto& function, double more_density, double more_temperature) {
    return function(density + more_density, temperature + more_temperature) -
           function(density - more_density, temperature - more_temperature);
  };
  const double expansion = rise(pressure_at, 0, step) / rise(pressure_at, step * density, 0);
  return (rise(enthalpy_at, 0, step) - expansion * rise(enthalpy_at, step * density, 0)) /
         (2 * step);
}

std::optional<double> ThermalEos::density_of(Phase phase, double pressure,
                                             double temperature) const {
  const DensityRatio ratio = terms_.ratio_at(temperature);
  const double wanted = pressure / scale_;
  const double critical = formula_.critical_density;
  const bool is_liquid = phase == Phase::liquid;
  if (!is_liquid && !(wanted > 0)) return std::nullopt;
  // Each phase's branch is followed from its far end, up to the pressure or else the spinodal.
  const auto is_short = [&](double density) {
    const double own = ratio(density);
    return ratio(density * (1 + 1e-7)) > own && (is_liquid ? own > wanted : own < wanted);
  };
  const double end = is_liquid || temperature < 1 ? critical : formula_.packing_density;
  const double density = bisect(is_liquid ? formula_.packing_density : 0, end, is_short);
  const double least_pressure = 1e-6 * terms_.ratio_at(1)(critical);
  if (std::abs(ratio(density) - wanted) > 1e-6 * (std::abs(wanted) + least_pressure))
    return std::nullopt;
  return density;
}

}  // namespace meniscus::detail
