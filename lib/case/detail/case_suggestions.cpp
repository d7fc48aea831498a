#include <algorithm>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/pseudopotential/detail/kelvins_law.hpp>

namespace meniscus::detail {
namespace {

bool is_driven(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  const Force& force = problem.force;
  const auto moves = [](const Solid& solid) { return static_cast<bool>(solid.wall.velocity); };
  const auto slides = [](const Side& side) {
    return side.velocity != Vector{} || side.wall.velocity;
  };
  return checked.survey().start.fastest > 0 || force.body != Vector{} ||
         force.gravity != Vector{} || force.field || problem.domain.wall.velocity ||
         checked.has_open_sides() ||
         std::any_of(problem.sides.begin(), problem.sides.end(), slides) ||
         std::any_of(problem.solids.begin(), problem.solids.end(), moves);
}

/// Returns whether the start is close to rest: one round or flat region, and no wall to wet.
bool starts_in_equilibrium(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  const std::vector<Region>& regions = problem.initial.regions;
  if (problem.initial.state || regions.size() != 1 || !problem.solids.empty()) return false;
  if (checked.grid().has_walls() && problem.domain.wall.contact_angle.value_or(90) != 90)
    return false;
  for (const Side& side : problem.sides) {
    if (side.wall.contact_angle.value_or(90) != 90) return false;
  }
  return regions[0].shape.distance.target<EllipsoidDistance>() == nullptr;
}

}  // namespace

std::vector<std::string> suggestions_for(const CheckedProblem& checked) {
  if (checked.mixture()) return {};
  if (expects_kelvins_law(checked) && tunes_the_tension(checked.problem())) {
    const auto excess = departure_from_kelvins_law(checked);
    if (!excess || checked.thermal()) return {};  // with heat, it is a warning
    return {*excess + ", which matters for small drops and in pores: to keep the law, " +
            (checked.problem().units ? "give scheme.k1 = \"kelvin\", which lengthens the time step"
                                     : "set the surface tension by fluid.interface_width, and give "
                                       "no fluid.surface_tension or scheme.k1")};
  }
  if (checked.starts_as_one_phase() || checked.problem().scheme.source == Source::invariant ||
      checked.failed_calibration())
    return {};
  if (!is_driven(checked) && starts_in_equilibrium(checked)) return {};
  return {
      "the interfaces of this case will move, and with this scheme a moving interface evaporates "
      "and condenses falsely: give scheme.source = \"invariant\""};
}

}  // namespace meniscus::detail
