#include <algorithm>
#include <meniscus/case/detail/speeds/speeds.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/given_speeds.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

double length_of(const Problem& problem) {
  double radius = 0;
  for (const Region& region : problem.initial.regions)
    radius = std::max(radius, equivalent_radius(region.shape));
  for (const Side& side : problem.sides) {
    if (side.shape && is_open(side.type)) radius = std::max(radius, equivalent_radius(*side.shape));
  }
  const std::vector<Index>& size = problem.domain.size;
  return radius > 0 ? 2 * radius : static_cast<double>(*std::min_element(size.begin(), size.end()));
}

double speed_of_walls(const CheckedProblem& checked) {
  double fastest = 0;
  for (const Side& side : checked.problem().sides) fastest = std::max(fastest, norm(side.velocity));
  for (const Solid& solid : checked.problem().solids)
    fastest = std::max(fastest, sampled_wall_speed(solid, checked.grid()));
  return fastest;
}

}  // namespace

FlowNumbers flow_numbers_of(const CheckedProblem& checked, Index steps) {
  const Properties& properties = checked.properties();
  const double density = densest(checked);
  const std::optional<Mixture>& mixture = checked.mixture();
  const double viscosity = mixture ? mixture->viscosity_of(densest_phase(checked)) / density
                                   : properties.viscosity_at(density);
  FlowNumbers numbers;
  const double length = numbers.length = length_of(checked.problem());
  double& speed = numbers.speed;
  speed = std::max(
      {checked.survey().start.fastest, speed_of_walls(checked),
       mixture ? demands_of(checked.problem(), *mixture).speed : speed_from_force(checked, steps)});
  double sound = sound_speed(checked, lightest_phase(checked));
  // With heat, the second phase may appear later.
  if (!checked.starts_as_one_phase() || (checked.problem().heat && properties.two_phase)) {
    const TwoPhaseProperties& phases = properties.two_phase.value();
    const double tension = phases.surface_tension;
    sound = phases.vapour_sound_speed;
    if (speed == 0) speed = std::sqrt(tension / (density * length));
    numbers.weber = density * speed * speed * length / tension;
    numbers.capillary = density * viscosity * speed / tension;
    numbers.ohnesorge = viscosity * std::sqrt(density / (tension * length));
    numbers.bond = std::abs(phases.lattice.liquid_density - phases.lattice.gas_density) *
                   norm(checked.problem().force.gravity) * length * length / tension;
  }
  numbers.reynolds = speed * length / viscosity;
  numbers.mach = speed / sound;
  return numbers;
}

}  // namespace meniscus::detail
