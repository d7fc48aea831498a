#include <fmt/format.h>

#include <algorithm>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/problem/detail/si/frequency_error.hpp>

namespace meniscus::detail {

double frequency_error(const Coexistence& phases, double tuning) {
  // Fitted to spheres with a radius of 40 nodes in a gas of little viscosity, which is the worst
  // case. The liquid's own viscosity takes about a hundredth off.
  const double gain = 8 * phases.gas_density / phases.liquid_density * std::pow(tuning, -1.6);
  return std::sqrt(1 + gain) - 1.01;
}

std::optional<std::string> frequency_warning(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  const Properties& properties = checked.model().properties();
  const auto is_drop = [](const Region& region) {
    return region.phase == Phase::liquid && equivalent_radius(region.shape) > 0;
  };
  const std::vector<Region>& regions = problem.initial.regions;
  if (!problem.units || problem.heat || !properties.two_phase ||
      std::none_of(regions.begin(), regions.end(), is_drop))
    return std::nullopt;
  const Coexistence& phases = properties.two_phase->lattice;
  const double tuning =
      (1 - 6 * properties.scheme.k1.value()) / (1.5 * properties.scheme.epsilon.value());
  const double error = frequency_error(phases, tuning);
  // The margin allows for a time step that was chosen to just meet the bound.
  if (!(error > 1.01 * allowed_frequency_error)) return std::nullopt;
  return fmt::format(
      "a drop may oscillate up to {:.0f}% too fast, because its vapour condenses and evaporates: "
      "give a lower units.gas_density{}",
      std::ceil(100 * error),
      frequency_error(phases, 1) > allowed_frequency_error
          ? ", or add [heat]"
          : ", or choose a spacing that needs no shorter time step, with scheme.k1 = \"kelvin\"");
}

}  // namespace meniscus::detail
