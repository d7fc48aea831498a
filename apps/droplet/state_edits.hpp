#pragma once

#include <algorithm>
#include <cmath>
#include <meniscus/meniscus.hpp>

// These functions change a drop that has settled. They edit its populations, because a new initial
// state would have to settle again. See "Launching and displacing a drop" in docs/method.md.

namespace meniscus::apps {

inline std::vector<Coordinates> nodes_of(const Fields& block) {
  std::vector<Coordinates> nodes(block.density.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = block.node(i);
  return nodes;
}

/// Returns the equilibrium population of D2Q9 for the lattice velocity e, per unit density.
inline double equilibrium(const Vector& e, const Vector& u) {
  const double weight = 4.0 / 9 / std::pow(4, math::dot(e, e));
  return weight * (1 + 3 * math::dot(e, u) + 4.5 * math::dot(e, u) * math::dot(e, u) -
                   1.5 * math::dot(u, u));
}

/// The density of a disc by the distance from its centre, read along the channel.
class RadialProfile {
 public:
  RadialProfile(const Simulation& simulation, const Vector& center) {
    std::vector<Coordinates> nodes;
    const Index x = std::lround(center[0]);
    for (auto y = static_cast<Index>(std::ceil(center[1])); y < simulation.problem().domain.size[1];
         ++y) {
      nodes.push_back({x, y, 0});
      distances_.push_back(
          std::hypot(static_cast<double>(x) - center[0], static_cast<double>(y) - center[1]));
    }
    for (const NodeState& state : states_at(simulation, nodes)) densities_.push_back(state.density);
  }

  [[nodiscard]] double inside() const { return densities_.front(); }
  [[nodiscard]] double outside() const { return densities_.back(); }

  [[nodiscard]] double at(double distance) const {
    if (distance <= distances_.front()) return inside();
    if (distance >= distances_.back()) return outside();
    const auto i = static_cast<std::size_t>(
        std::upper_bound(distances_.begin(), distances_.end(), distance) - distances_.begin());
    const double t = (distance - distances_[i - 1]) / (distances_[i] - distances_[i - 1]);
    // The density falls about exponentially towards the vapour, so its logarithm is interpolated.
    return densities_[i - 1] * std::pow(densities_[i] / densities_[i - 1], t);
  }

 private:
  std::vector<double> distances_, densities_;
};

/// Shifts the fluid that is away from the walls along x, by cubic interpolation. The vapour must be
/// at rest.
inline void shift_along_x(Simulation& simulation, double distance) {
  constexpr Index wall_layer = 4;
  const Fields block = simulation.fields();
  const std::vector<Coordinates> nodes = nodes_of(block);
  const Index last = simulation.problem().domain.size[0] - 1 - wall_layer;
  const std::size_t directions = lattice_velocities(simulation).size();
  const auto whole = static_cast<Index>(std::ceil(distance));
  const double t = static_cast<double>(whole) - distance;
  // These are the weights of the Lagrange polynomial through four nodes.
  const std::array weights{-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                           -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
  // Each row is read `whole` nodes to the left, with three more nodes for the interpolation.
  const auto width = static_cast<std::size_t>(block.size[0]);
  std::vector<Coordinates> sources;
  for (std::size_t first = 0; first < nodes.size(); first += width) {
    const auto [x, y, z] = nodes[first];
    for (Index i = 0; i < block.size[0] + 3; ++i)
      sources.push_back({std::clamp(x + i - whole - 1, wall_layer, last), y, z});
  }
  const std::vector<double> before = populations_at(simulation, sources);
  std::vector<double> after = populations_at(simulation, nodes);
  for (std::size_t n = 0; n < nodes.size(); ++n) {
    if (nodes[n][0] < wall_layer || nodes[n][0] > last) continue;
    std::fill_n(&after[n * directions], directions, 0);
    for (std::size_t k = 0; k < 4; ++k) {
      const std::size_t from = n / width * (width + 3) + n % width + k;
      for (std::size_t i = 0; i < directions; ++i)
        after[n * directions + i] += weights[k] * before[from * directions + i];
    }
  }
  set_populations(simulation, after);
}

/// Moves the surface of a disc at rest from one radius to another, and gives the vapour the density
/// that belongs to the new radius. The drop must then settle again.
inline void resize_drop(Simulation& simulation, const Vector& center, double radius,
                        double new_radius) {
  const RadialProfile profile(simulation, center);
  const Coexistence& flat = simulation.properties().two_phase.value().lattice;
  Fields block = simulation.fields();
  for (std::size_t n = 0; n < block.density.size(); ++n) {
    const Vector place = math::position_of(block.node(n));
    const double distance = std::hypot(place[0] - center[0], place[1] - center[1]);
    const double density = profile.at(distance - (new_radius - radius));
    // The excess of either phase over its density at a flat interface is proportional to 1 / R.
    const double liquid = (density - profile.outside()) / (profile.inside() - profile.outside());
    const double excess = liquid * (profile.inside() - flat.liquid_density) +
                          (1 - liquid) * (profile.outside() - flat.gas_density);
    block.density[n] = density + excess * (radius / new_radius - 1);
    block.velocity[n] = {};
  }
  set_state(simulation, block);
}

/// Adds a velocity to the liquid in two dimensions, and keeps the rest of each node's state. With
/// `spin`, it also adds that angular velocity about the drop's centre, counter-clockwise. A
/// periodic boundary must then not cut the drop.
inline void launch_liquid(Simulation& simulation, const Vector& velocity, double spin = 0) {
  const Coexistence& phases = simulation.properties().two_phase.value().lattice;
  // The added velocity falls off only near the vapour's own density, so that the whole interface
  // moves with the liquid.
  const double vapour = 2 * phases.gas_density;
  const Fields block = simulation.fields();
  const Vector center = measure_drop(simulation).center;
  const std::vector<Coordinates> e = lattice_velocities(simulation);
  std::vector<double> f = populations_at(simulation, nodes_of(block));
  for (std::size_t n = 0; n < block.density.size(); ++n) {
    const double density = block.density[n];
    if (density <= vapour) continue;
    const Vector& before = block.velocity[n];
    const Vector arm = math::moved(math::position_of(block.node(n)), center, -1);
    const Vector added = math::moved(velocity, {-arm[1], arm[0], 0}, spin);
    const Vector after =
        math::moved(before, added, (1 - vapour / density) / (1 - vapour / phases.liquid_density));
    for (std::size_t i = 0; i < e.size(); ++i) {
      f[n * e.size() + i] += density * (equilibrium(math::position_of(e[i]), after) -
                                        equilibrium(math::position_of(e[i]), before));
    }
  }
  set_populations(simulation, f);
}

}  // namespace meniscus::apps
