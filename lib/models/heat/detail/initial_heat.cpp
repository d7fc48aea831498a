#include <fmt/format.h>

#include <meniscus/models/heat/detail/initial_heat.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/numerics.hpp>

namespace meniscus::detail {

InitialHeat::InitialHeat(const CheckedProblem& checked) : checked_(checked) {
  const double of_fluid = checked.thermal().value().temperature();
  const Part fill{checked.fill_density(),
                  checked.problem().initial.reduced_temperature.value_or(of_fluid), 1};
  gas_ = fill;
  if (!checked.model().has_two_phases()) return;
  const Coexistence& phases = checked.model().interface("").phases();
  liquid_ = {phases.liquid_density, of_fluid, 0};
  if (checked.fill_phase() == Phase::gas) return;
  liquid_ = fill;
  gas_ = {phases.gas_density, of_fluid, 0};
}

void InitialHeat::lay(const Region& region, double share) {
  gas_.share *= 1 - share;
  liquid_.share *= 1 - share;
  Part& part = region.phase == Phase::gas ? gas_ : liquid_;
  part.share += share;
  if (!(share > 0)) return;
  const double own = region.reduced_temperature.value_or(checked_.thermal()->temperature());
  part.temperature += share / part.share * (own - part.temperature);
}

NodeState InitialHeat::heated(NodeState state, double liquid_share, const Vector& position) const {
  const ThermalModel& thermal = checked_.thermal().value();
  const auto mass_of = [&](const Part& part, double share) {
    if (!(share > 1e-15)) return 0.0;
    const auto density_at = [&](double temperature) {
      return thermal.heated(part.density, thermal.temperature(), temperature);
    };
    std::optional<double> density = density_at(part.temperature);
    if (!density) {
      // In an interface's tail, the other phase may take the nearest state that it can have.
      const double limit = bisect(
          thermal.temperature(), part.temperature,
          [&](double temperature) { return density_at(temperature).has_value(); }, 14);
      if (share > 0.5) {
        throw InputError(fmt::format(
            "the initial reduced temperature at ({:.4g}) is {:.4g}, at which the {} cannot exist "
            "at the pressure of the fill: keep it {} {:.3f}",
            fmt::join(position.begin(), position.begin() + checked_.grid().dimension(), ", "),
            part.temperature, &part == &gas_ ? "gas" : "liquid",
            part.temperature > limit ? "below" : "above", limit));
      }
      density = density_at(limit + 1e-3 * (thermal.temperature() - part.temperature));
    }
    state.density += share * (density.value_or(part.density) - part.density);
    return share * density.value_or(part.density);
  };
  // The temperature is blended by mass, as the velocity is.
  const double liquid = mass_of(liquid_, liquid_share);
  const double gas = mass_of(gas_, 1 - liquid_share);
  state.temperature =
      gas_.temperature + liquid / (liquid + gas) * (liquid_.temperature - gas_.temperature);
  return state;
}

}  // namespace meniscus::detail
