#include <fmt/format.h>

#include <meniscus/models/pseudopotential/detail/kelvins_law.hpp>

namespace meniscus::detail {

bool expects_kelvins_law(const CheckedProblem& checked) {
  const Scheme& scheme = checked.problem().scheme;
  return (scheme.source == Source::invariant || scheme.kelvin_k1) && !checked.starts_as_one_phase();
}

bool tunes_the_tension(const Problem& problem) {
  return problem.scheme.k1 || problem.fluid.surface_tension;
}

std::optional<std::string> departure_from_kelvins_law(const CheckedProblem& checked) {
  const Properties& properties = checked.model().properties();
  const FlatInterface& interface = checked.model().interface("Kelvin's law");
  const Coexistence& phases = interface.phases();
  const double by_law = properties.two_phase.value().surface_tension * phases.gas_density /
                        (phases.liquid_density - phases.gas_density);
  const double ratio = interface.vapour_pressure_rise(properties.scheme.k1.value()) / by_law;
  if (std::abs(ratio - 1) < 0.25) return std::nullopt;
  return fmt::format(
      "the vapour's excess pressure at a curved interface is about {:.2g} times that of Kelvin's "
      "law",
      ratio);
}

}  // namespace meniscus::detail
