#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/model/detail/initial_state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/thermo/detail/coexistence.hpp>

namespace meniscus::detail {
namespace {

std::vector<const Shape*> shapes_to_lay(const Initial& initial) {
  return initial.state ? std::vector<const Shape*>{} : shapes_of(initial.regions);
}

}  // namespace

InitialState::InitialState(const CheckedProblem& checked, const Block* block)
    : checked_(checked),
      interface_(shapes_to_lay(checked.problem().initial).empty()
                     ? nullptr
                     : &checked.model().interface("a region")),
      reach_(interface_ != nullptr ? interface_->reach() : 0),
      regions_(checked.grid(), block, shapes_to_lay(checked.problem().initial), reach_) {}

bool InitialState::is_thread_safe() const {
  const Problem& problem = checked_.problem();
  return regions_.is_thread_safe() && !problem.initial.state && problem.fluid.eos != Eos::custom;
}

/// Lays the profile of the flat interface along the signed distance to the liquid. Any other
/// profile would start with a shock, which a thin interface does not survive.
NodeState InitialState::of_regions(const Vector& position) const {
  const Initial& initial = checked_.problem().initial;
  const double fill = checked_.fill_density();
  Vector velocity = initial.velocity;
  if (interface_ == nullptr) return {fill, velocity};

  const double gas = interface_->phases().gas_density;
  const double liquid = interface_->phases().liquid_density;
  const auto liquid_share = [&](double density) { return (density - gas) / (liquid - gas); };
  const bool fill_is_gas = fill < surface_density(interface_->phases());
  constexpr double far = std::numeric_limits<double>::max();
  double to_liquid = fill_is_gas ? far : -far;
  for (const int number : regions_.near(position)) {
    const Region& region = initial.regions[number];
    const double distance = distance_within(checked_.grid(), region.shape, position, reach_);
    if (distance > reach_) continue;  // so that the result does not depend on the index's cells
    const bool is_liquid = region.phase == Phase::liquid;
    to_liquid = is_liquid ? std::min(to_liquid, distance) : std::max(to_liquid, -distance);
    if (region.velocity == velocity) continue;
    // The velocity is blended by mass, so that the whole interface moves with the liquid.
    const double density = interface_->density_at(is_liquid ? distance : -distance);
    const double liquid_mass_share = liquid_share(density) * liquid / density;
    velocity = moved(velocity, difference(region.velocity, velocity),
                     is_liquid ? liquid_mass_share : 1 - liquid_mass_share);
  }
  const double density = interface_->density_at(to_liquid);
  const double share = liquid_share(density);
  const double fill_excess = fill_is_gas ? (fill - gas) * (1 - share) : (fill - liquid) * share;
  return {density + fill_excess, velocity};
}

NodeState InitialState::at(const Coordinates& node) const {
  const Initial& initial = checked_.problem().initial;
  const Vector position = position_of(node);
  NodeState state = initial.state ? initial.state(position) : of_regions(position);
  if (initial.noise != 0)
    state.density *= 1 + initial.noise * (2 * random_at(node, initial.seed) - 1);
  require_usable_state(checked_, node, state, "initial");
  return state;
}

void require_usable_state(const CheckedProblem& checked, const Coordinates& node,
                          const NodeState& state, const char* role) {
  const int dimension = checked.grid().dimension();
  if (!checked.model().eos().has_real_pseudopotential(state.density)) {
    require_usable_density(
        checked.model().eos(), state.density,
        fmt::format("the {} density at node {}", role, node_text(node, dimension)));
  }
  if (norm(state.velocity) < 0.5 && (dimension == 3 || state.velocity[2] == 0)) return;
  require_vector(state.velocity, dimension,
                 fmt::format("the {} velocity at node {}", role, node_text(node, dimension)));
  throw InputError(
      fmt::format("the {} speed at node {} is {:.3g}, more than the lattice can carry: keep it "
                  "below 0.1",
                  role, node_text(node, dimension), norm(state.velocity)));
}

}  // namespace meniscus::detail
