#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/models/heat/detail/initial_heat.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

std::vector<const Shape*> shapes_to_lay(const CheckedProblem& checked) {
  const Initial& initial = checked.problem().initial;
  return initial.state || checked.mixture() ? std::vector<const Shape*>{}
                                            : shapes_of(initial.regions);
}

double temperature_of_function(const CheckedProblem& checked, const Vector& position) {
  const double temperature = checked.problem().initial.temperature(position);
  require_positive(temperature, "a value of Initial::temperature");
  return temperature;
}

}  // namespace

InitialState::InitialState(const CheckedProblem& checked, const Block* block)
    : checked_(checked),
      interface_(shapes_to_lay(checked).empty() ? nullptr : &checked.model().interface("a region")),
      reach_(interface_ != nullptr ? interface_->reach() : 0),
      regions_(checked.grid(), block, shapes_to_lay(checked), reach_) {
  if (checked.mixture())
    layers_.emplace(checked.grid(), block, checked.problem().initial, *checked.mixture());
}

bool InitialState::is_thread_safe() const {
  const Problem& problem = checked_.problem();
  return regions().is_thread_safe() && !problem.initial.state && !problem.initial.temperature &&
         problem.fluid.eos != Eos::custom;
}

/// Lays the profile of the flat interface along the signed distance to the liquid. Any other
/// profile would start with a shock, which a thin interface does not survive.
NodeState InitialState::of_regions(const Vector& position) const {
  const Initial& initial = checked_.problem().initial;
  const double fill = checked_.fill_density();
  Vector velocity = initial.velocity;
  std::optional<InitialHeat> heat;
  if (checked_.thermal()) heat.emplace(checked_);
  const auto heated = [&](const NodeState& state, double share_of_liquid) {
    if (!heat) return state;
    if (initial.temperature) heat->set_temperature(temperature_of_function(checked_, position));
    return heat->heated(state, share_of_liquid, position);
  };
  const bool fill_is_gas = checked_.fill_phase() == Phase::gas;
  if (interface_ == nullptr) return heated({fill, velocity}, fill_is_gas ? 0 : 1);

  const double gas = interface_->phases().gas_density;
  const double liquid = interface_->phases().liquid_density;
  const auto liquid_share = [&](double density) { return (density - gas) / (liquid - gas); };
  constexpr double far = std::numeric_limits<double>::max();
  double to_liquid = fill_is_gas ? far : -far;
  for (const int number : regions_.near(position)) {
    const Region& region = initial.regions[number];
    const double distance = distance_within(checked_.grid(), region.shape, position, reach_);
    if (distance > reach_) continue;  // so that the result does not depend on the index's cells
    const bool is_liquid = region.phase == Phase::liquid;
    to_liquid = is_liquid ? std::min(to_liquid, distance) : std::max(to_liquid, -distance);
    if (region.velocity == velocity && !heat) continue;
    const double density = interface_->density_at(is_liquid ? distance : -distance);
    if (heat)
      heat->lay(region, std::clamp(is_liquid ? liquid_share(density) : 1 - liquid_share(density),
                                   0.0, 1.0));
    // The velocity is blended by mass, so that the whole interface moves with the liquid.
    const double liquid_mass_share = liquid_share(density) * liquid / density;
    velocity = moved(velocity, difference(region.velocity, velocity),
                     is_liquid ? liquid_mass_share : 1 - liquid_mass_share);
  }
  const double density = interface_->density_at(to_liquid);
  const double share = liquid_share(density);
  const double fill_excess = fill_is_gas ? (fill - gas) * (1 - share) : (fill - liquid) * share;
  return heated({density + fill_excess, velocity}, std::clamp(share, 0.0, 1.0));
}

NodeState InitialState::at(const Coordinates& node) const {
  const Initial& initial = checked_.problem().initial;
  const Vector position = position_of(node);
  NodeState state = layers_         ? layers_->state_at(position)
                    : initial.state ? initial.state(position)
                                    : of_regions(position);
  if (checked_.thermal() && state.temperature == 0) {
    state.temperature =
        initial.temperature
            ? temperature_of_function(checked_, position)
            : initial.reduced_temperature.value_or(checked_.thermal()->temperature());
  }
  if (initial.noise != 0)
    state.density *= 1 + initial.noise * (2 * random_at(node, initial.seed) - 1);
  require_usable_state(checked_, node, state, "initial");
  return state;
}

void require_usable_state(const CheckedProblem& checked, const Coordinates& node,
                          const NodeState& state, const char* role) {
  const int dimension = checked.grid().dimension();
  const auto name_of = [&](const char* quantity) {
    return fmt::format("the {} {} at node {}", role, quantity, node_text(node, dimension));
  };
  if (checked.mixture() && state.temperature == 0) {
    if (!std::isfinite(state.pressure)) require_finite(state.pressure, name_of("pressure"));
    if (state.liquid_fraction < 0) {
      throw InputError(
          name_of("density") +
          " is not between those of the two fluids: give such a density, or a liquid_fraction");
    }
    if (!(state.liquid_fraction <= 1)) {
      throw InputError(
          fmt::format("{} is {}: give 0 to 1", name_of("liquid_fraction"), state.liquid_fraction));
    }
  } else if (state.temperature == 0) {
    const EquationOfState& eos = checked.model().eos();
    if (!eos.has_real_pseudopotential(state.density))
      require_usable_density(eos, state.density, name_of("density"), checked.problem().units);
  } else if (!checked.thermal()) {
    throw InputError(
        name_of("temperature") +
        " is given, but the problem has no heat: give Problem::heat, or no temperature");
  } else if (const EquationOfState& eos = checked.model().eos();
             !(state.density > 0 && state.density < eos.packing_density() &&
               eos.pressure(state.density, state.temperature) < state.density / 3)) {
    require_positive(state.temperature, name_of("temperature"));
    require_usable_density(checked.thermal()->eos().isotherm(state.temperature), state.density,
                           name_of("density"), checked.problem().units);
  }
  if (norm(state.velocity) < 0.5 && (dimension == 3 || state.velocity[2] == 0)) return;
  require_vector(state.velocity, dimension, name_of("velocity"));
  const Wording words(checked.problem().units);
  throw InputError(fmt::format(
      "the {} speed at node {} is {}, more than the lattice can carry: keep it below {}", role,
      node_text(node, dimension), words.amount(norm(state.velocity), Quantity::velocity, ".3g"),
      words.amount(0.1, Quantity::velocity, ".2g")));
}

}  // namespace meniscus::detail
