#include <fmt/format.h>

#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/immiscible/detail/immiscible_advice.hpp>
#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {

void add_immiscible_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  const Problem& problem = checked.problem();
  const Wording words(problem.units);
  // The estimates err on the high side, so only a clear excess counts.
  const Demand demand = demands_of(problem, checked.mixture().value()).strictest();
  if (demand.lattice_speed > 2) {
    warnings.push_back(fmt::format(
        "{}: {}", demand.harm,
        words.either(fmt::format("for the same flow in shorter steps, divide the speeds and each "
                                 "tau - 0.5 by {0:.2g}, and "
                                 "the forces, pressures and surface tension by its square",
                                 demand.lattice_speed),
                     "give units.time_step = " +
                         words.amount(1 / demand.lattice_speed, Quantity::time, ".2g") +
                         ", or none")));
  }
  const double width = checked.properties().two_phase.value().interface_width;
  for (const Region& region : problem.initial.regions) {
    const double radius = equivalent_radius(region.shape);
    if (problem.initial.state || radius < 0.5 || radius >= width) continue;
    warnings.push_back(fmt::format(
        "a drop or bubble has the radius {}, which is less than the width of its interface, so its "
        "size and pressure are inaccurate: {}",
        words.amount(radius, Quantity::length, ".3g"),
        words.either("make it larger", "give a smaller units.spacing")));
    return;
  }
}

std::string likely_immiscible_fix(const CheckedProblem& checked) {
  const Wording words(checked.problem().units);
  const bool has_eddies = checked.properties().scheme.smagorinsky > 0;
  return fmt::format(
      "Likely fix: {}; or give scheme.smagorinsky = {}.",
      words.either("lower the speeds, the forces and fluid.surface_tension",
                   "give units.time_step = " + words.amount(0.5, Quantity::time, ".2g") +
                       ", or a smaller units.spacing"),
      has_eddies ? 2 * checked.properties().scheme.smagorinsky.value() : 0.1);
}

}  // namespace meniscus::detail
