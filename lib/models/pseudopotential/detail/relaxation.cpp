#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/pseudopotential/detail/relaxation.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

void check_tau(double tau, std::string_view name) {
  require_finite(tau, name);
  if (tau > 0.5) return;
  throw InputError(fmt::format(
      "{} is {}, so the viscosity (tau - 0.5) / 3 is not positive: give a tau above 0.5, such as "
      "0.8",
      name, tau));
}

void check_rate(double rate, std::string_view name) {
  if (rate > 0 && rate < 2) return;
  throw InputError(fmt::format("{} is {}: give a rate between 0 and 2", name, rate));
}

RelaxationRates rates_at(double tau, const Rates& given) {
  const double bulk = given.bulk.value_or(1 / tau);
  return {1 / tau, bulk, given.third_order.value_or(1 / (0.5 + 1 / (12 * (tau - 0.5)))),
          given.fourth_order.value_or(bulk)};
}

}  // namespace

Rates resolved_rates(const Fluid& fluid, const Rates& given) {
  check_tau(fluid.tau, "fluid.tau");
  if (fluid.gas_tau) check_tau(*fluid.gas_tau, "fluid.gas_tau");
  const RelaxationRates rates = rates_at(fluid.tau, given);
  check_rate(rates.bulk, "scheme.bulk_rate");
  check_rate(rates.third_order, "scheme.third_order_rate");
  check_rate(rates.fourth_order, "scheme.fourth_order_rate");
  if (!has_two_viscosities(fluid)) return {rates.bulk, rates.third_order, rates.fourth_order};
  return {given.bulk, given.third_order, given.fourth_order ? given.fourth_order : given.bulk};
}

RelaxationRates liquid_rates(const Properties& properties) {
  return rates_at(properties.fluid.tau, properties.scheme.rates);
}

std::optional<GasViscosity> gas_viscosity(const Properties& properties) {
  if (!has_two_viscosities(properties.fluid)) return std::nullopt;
  const Rates& fixed = properties.scheme.rates;
  return GasViscosity{properties.fluid.gas_tau.value(), properties.two_phase.value().lattice,
                      fixed.bulk.has_value(), fixed.third_order.has_value(),
                      fixed.fourth_order.has_value()};
}

std::function<double(double)> viscosity_law(const Properties& properties) {
  return [liquid = properties.viscosity, gas = gas_viscosity(properties)](double density) {
    if (!gas) return liquid;
    const Coexistence& phases = gas->phases;
    const double share = std::clamp(
        (density - phases.gas_density) / (phases.liquid_density - phases.gas_density), 0.0, 1.0);
    return share * liquid + (1 - share) * (gas->tau - 0.5) / 3;
  };
}

}  // namespace meniscus::detail
