#include <algorithm>
#include <meniscus/case/detail/speeds/speeds.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

/// Estimates the width of the widest gap between the solids from a sample of the nodes. A mask
/// provides no distances, so its gaps count as narrow.
double open_width(const CheckedProblem& checked) {
  double widest = 2;
  for (const Coordinates& node : checked.grid().sample_nodes(256)) {
    widest = std::max(widest, 2 * checked.distance_to_solids(position_of(node)));
  }
  return widest;
}

/// Returns the density of the fluid that fills the domain.
double ambient_density(const CheckedProblem& checked) {
  if (checked.starts_as_one_phase()) return checked.survey().start.lightest;
  return checked.problem().initial.state ? checked.model().interface("").phases().gas_density
                                         : checked.fill_density();
}

/// Estimates the acceleration that the force causes. The body force is taken to act on the fluid
/// that fills the domain, and gravity on the densest fluid.
Vector acceleration_in(const CheckedProblem& checked) {
  const Problem& problem = checked.problem();
  return moved(scaled(problem.force.body, 1 / ambient_density(checked)), problem.force.gravity,
               1 - checked.reference_density() / densest(checked));
}

/// Returns how far liquid can fall along an axis that ends in walls. Under gravity it can fall only
/// through the gas below it, so a pool at the bottom does not fall. The heights of both phases are
/// estimated from a sample of the nodes.
double fall_height(const CheckedProblem& checked, int axis) {
  const Force& force = checked.problem().force;
  const auto whole = static_cast<double>(checked.grid().size()[axis]);
  if (force.body[axis] != 0) return whole;
  const InitialState initial(checked);
  const double surface = surface_density(checked.model().interface("").phases());
  double highest_liquid = -HUGE_VAL;
  double highest_gas = -HUGE_VAL;
  double lowest_gas = HUGE_VAL;
  for (const Coordinates& node : checked.grid().sample_nodes(4000)) {
    if (checked.distance_to_solids(position_of(node)) <= 0) continue;
    const double height = static_cast<double>(force.gravity[axis] < 0 ? node[axis] : -node[axis]);
    if (initial.at(node).density > surface) {
      highest_liquid = std::max(highest_liquid, height);
    } else {
      highest_gas = std::max(highest_gas, height);
      lowest_gas = std::min(lowest_gas, height);
    }
  }
  const double fall = std::min(highest_liquid, highest_gas) - lowest_gas;
  return std::isfinite(fall) ? std::max(fall, 1.0) : whole;
}

/// Estimates the highest speed that an acceleration g (`pull`) towards a wall can cause. Two phases
/// reach the free-fall speed sqrt(2 g h) over the height h. A single phase accelerates only until
/// sound from the walls reaches the middle, which limits its speed to g h / (2 c), where c is the
/// speed of sound.
double speed_towards_wall(const CheckedProblem& checked, int axis, double pull) {
  if (!checked.starts_as_one_phase()) return std::sqrt(2 * pull * fall_height(checked, axis));
  const auto height = static_cast<double>(checked.grid().size()[axis]);
  return std::min(std::sqrt(2 * pull * height),
                  pull * height / (2 * sound_speed(checked, lightest_phase(checked))));
}

/// Whether the fluid can flow freely in at one end of an axis and out at the other.
bool lets_through(const CheckedProblem& checked, int axis) {
  std::array<bool, 2> is_free{};
  for (const Side& side : checked.problem().sides) {
    if (axis_of(side.at) == axis && is_open(side.type) && side.type != SideType::velocity)
      is_free.at(face_of(side.at) % 2) = true;
  }
  return is_free[0] && is_free[1];
}

}  // namespace

/// Estimates the speed from free acceleration, for the whole run or up to a wall. If the viscous
/// time width^2 / (8 nu) of Poiseuille flow is shorter than the run, the acceleration lasts only
/// that long.
double speed_from_force(const CheckedProblem& checked, Index steps) {
  const Grid& grid = checked.grid();
  const Model& model = checked.model();
  const bool has_liquid = !checked.starts_as_one_phase();
  const Vector acceleration = acceleration_in(checked);
  const auto& viscosity_at = model.properties().viscosity_at;
  const double least_viscosity =
      std::min(viscosity_at(checked.survey().start.lightest), viscosity_at(densest(checked)));
  const auto viscous_time = [&](double width) { return width * width / (8 * least_viscosity); };
  const double between_solids = open_width(checked);
  double time = std::min(static_cast<double>(steps), viscous_time(between_solids));
  for (int a = 0; a < grid.dimension(); ++a) {
    if (grid.periodic()[a] || has_liquid || lets_through(checked, a)) continue;
    time = std::min(time, viscous_time(static_cast<double>(grid.size()[a])));
  }
  double speed = 0;
  for (int a = 0; a < grid.dimension(); ++a) {
    const double pull = std::abs(acceleration[a]);
    const bool is_stopped = pull != 0 && !grid.periodic()[a] && !lets_through(checked, a);
    const double most = is_stopped ? speed_towards_wall(checked, a, pull) : HUGE_VAL;
    speed = std::hypot(speed, std::min(pull * time, most));
  }
  return speed;
}

}  // namespace meniscus::detail
