#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/models/immiscible/detail/mixture.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

void require_within(double value, double least, double most, const char* name) {
  if (!(value >= least && value <= most))
    throw InputError(fmt::format("{} is {}: give {} to {}", name, value, least, most));
}

Fluid checked_immiscible(Fluid fluid) {
  if (fluid.liquid_density) require_positive(*fluid.liquid_density, "fluid.liquid_density");
  if (fluid.gas_density) require_positive(*fluid.gas_density, "fluid.gas_density");
  fluid.liquid_density = fluid.liquid_density.value_or(fluid.gas_density.value_or(1));
  fluid.gas_density = fluid.gas_density.value_or(*fluid.liquid_density);
  const double ratio = *fluid.liquid_density / *fluid.gas_density;
  if (std::abs(std::log10(ratio)) > 4.31) {
    throw InputError(fmt::format(
        "the densities differ by a factor of {:.3g}, and the model reaches 20000: raise the lower "
        "one, whose inertia then still hardly matters",
        std::max(ratio, 1 / ratio)));
  }
  fluid.gas_tau = fluid.gas_tau.value_or(fluid.tau);
  for (const auto& [tau, name] :
       {std::pair(fluid.tau, "tau"), std::pair(*fluid.gas_tau, "gas_tau")}) {
    if (!(tau > 0.5 && tau < 1e6))
      throw InputError(
          fmt::format("fluid.{} is {}: give a value above 0.5, such as 0.8", name, tau));
  }
  fluid.interface_width = fluid.interface_width.value_or(3);
  require_within(*fluid.interface_width, 3, 12, "fluid.interface_width");
  if (const double tension = fluid.surface_tension.value_or(0);
      !(tension >= 0 && std::isfinite(tension)))
    throw InputError(fmt::format("fluid.surface_tension is {}: give 0 or more", tension));
  return fluid;
}

/// By default a wall lies exactly halfway, with (tau - 1/2) (1 / s_q - 1/2) = 3/16. That rate is
/// not taken below 1, which a flow at a high Reynolds number needs.
MixtureConstants<double>::OneFluid one_fluid(double density, double tau, const Rates& rates) {
  const double viscosity = density * (tau - 0.5) / 3;
  const double rate = rates.third_order.value_or(std::max(1.0, 1 / (0.5 + 3 / (16 * tau - 8))));
  return {density, 1 / density, tau, viscosity, 1 / viscosity, 1 - rate};
}

}  // namespace

Mixture::Mixture(const Fluid& fluid, const Scheme& scheme)
    : properties_{checked_immiscible(fluid), scheme} {
  const Fluid& given = properties_.fluid;
  const double mobility = scheme.mobility.value_or(0.05), eddies = scheme.smagorinsky.value_or(0);
  require_within(mobility, 1e-4, 0.1, "scheme.mobility");
  require_within(eddies, 0, 0.5, "scheme.smagorinsky");
  require_within(scheme.rates.third_order.value_or(1), 0.01, 1.99, "scheme.third_order_rate");
  properties_.scheme.mobility = mobility;
  properties_.scheme.smagorinsky = eddies;

  const double gas = given.gas_density.value(), liquid = given.liquid_density.value();
  const double width = given.interface_width.value();
  constants_ = {one_fluid(gas, given.gas_tau.value(), scheme.rates),
                one_fluid(liquid, given.tau, scheme.rates),
                liquid - gas,
                1 / std::max(gas, liquid),
                gas > liquid ? 1.0 : 0.0,
                given.surface_tension.value_or(0),
                4 / width,
                width / 4,
                mobility,
                18 * std::sqrt(2.0) * eddies * eddies};
  properties_.viscosity = (given.tau - 0.5) / 3;
  const Coexistence both{gas, liquid, 0};
  properties_.two_phase = {both, both, both, surface_tension(), width, std::sqrt(1.0 / 3)};
  properties_.pressure = [](double /*density*/) { return 0.0; };
  properties_.viscosity_at = [c = constants_](double density) {
    const auto& one =
        std::abs(density - c.gas.density) < std::abs(density - c.liquid.density) ? c.gas : c.liquid;
    return one.viscosity * one.per_density;
  };
}

NodeState Mixture::completed(NodeState state, Phase usual) const {
  if (state.liquid_fraction < 0) {
    const double share = (state.density - constants_.gas.density) / constants_.density_gap;
    // A density that is far from both stays as it is, so that the check of the state refuses it.
    if (constants_.density_gap != 0 && !(std::abs(share - 0.5) < 0.6)) return state;
    state.liquid_fraction =
        constants_.density_gap == 0 ? fraction_in(usual) : std::clamp(share, 0.0, 1.0);
  }
  state.density = density_at(state.liquid_fraction);
  return state;
}

MixtureConstants<double> Mixture::constants(const Force& force, double reference_density) const {
  MixtureConstants<double> all = constants_;
  for (int a = 0; a < 3; ++a) {
    all.gravity[a] = force.gravity[a];
    all.body_force[a] = force.body[a] - reference_density * force.gravity[a];
  }
  return all;
}

}  // namespace meniscus::detail
