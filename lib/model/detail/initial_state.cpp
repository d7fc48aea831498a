#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/model/detail/initial_state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/thermo/detail/coexistence.hpp>

namespace meniscus::detail {
namespace {

/// Lays the flat-interface profile along the signed distance to the liquid: any other profile
/// starts with a shock, which a thin interface does not survive.
NodeState laid_state(const CheckedProblem& checked, const Vector& position) {
  const double fill = checked.fill_density();
  const std::vector<Region>& regions = checked.problem().initial.regions;
  Vector velocity = checked.problem().initial.velocity;
  if (regions.empty()) return {fill, velocity};

  const FlatInterface& interface = checked.model().interface("a region");
  const double gas = interface.phases().gas_density;
  const double liquid = interface.phases().liquid_density;
  const auto liquid_share = [&](double distance) {
    return (interface.density_at(distance) - gas) / (liquid - gas);
  };
  const bool fill_is_gas = fill < surface_density(interface.phases());
  constexpr double far = std::numeric_limits<double>::max();
  double to_liquid = fill_is_gas ? far : -far;
  for (const Region& region : regions) {
    const double distance = checked.grid().distance(region.shape, position);
    const bool is_liquid = region.phase == Phase::liquid;
    to_liquid = is_liquid ? std::min(to_liquid, distance) : std::max(to_liquid, -distance);
    // The velocity follows the mass, so that the whole interface moves with the liquid.
    const double surface = is_liquid ? distance : -distance;
    const double liquid_mass_share = liquid_share(surface) * liquid / interface.density_at(surface);
    velocity = moved(velocity, difference(region.velocity, velocity),
                     is_liquid ? liquid_mass_share : 1 - liquid_mass_share);
  }
  const double share = liquid_share(to_liquid);
  const double fill_excess = fill_is_gas ? (fill - gas) * (1 - share) : (fill - liquid) * share;
  return {interface.density_at(to_liquid) + fill_excess, velocity};
}

}  // namespace

NodeState initial_state(const CheckedProblem& checked, const Coordinates& node) {
  const Initial& initial = checked.problem().initial;
  const Vector position = position_of(node);
  NodeState state = initial.state ? initial.state(position) : laid_state(checked, position);
  state.density *= 1 + initial.noise * (2 * random_at(node, initial.seed) - 1);
  const int dimension = checked.grid().dimension();
  if (!checked.model().eos().has_real_pseudopotential(state.density)) {
    require_usable_density(checked.model().eos(), state.density,
                           "the initial density at node " + node_text(node, dimension));
  }
  require_vector(state.velocity, dimension, "an initial velocity");
  if (norm(state.velocity) >= 0.5) {
    throw InputError(
        fmt::format("the initial speed at node {} is {:.3g}, more than the lattice can carry: keep "
                    "it below 0.1",
                    node_text(node, dimension), norm(state.velocity)));
  }
  return state;
}

}  // namespace meniscus::detail
