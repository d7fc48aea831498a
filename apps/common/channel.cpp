#include "common/channel.hpp"

#include <algorithm>
#include <cmath>

#include "common/layers.hpp"
#include "common/study.hpp"

namespace meniscus::apps {
namespace {

using namespace math;

/// Returns the planes of nodes parallel to the walls. The domain is periodic, with solid layers at
/// its ends.
Layers layers_of(const Channel& channel) {
  // A link crosses at most normal . normal layers.
  const Vector normal = position_of(channel.normal);
  const double count = std::round(channel.width * norm(normal)) + 2 * dot(normal, normal);
  return {channel.normal, count};
}

/// Returns the staircase approximation of a shape, made of the cells whose nodes lie within it.
Shape in_steps(const Shape& shape) {
  return {[shape](Vector point) {
    for (double& coordinate : point) coordinate = std::floor(coordinate + 0.5);
    return shape.distance(point) > 0 ? 0.5 : -0.5;
  }};
}

}  // namespace

void Channel::orient(Orientation orientation) {
  const bool aligned = orientation == Orientation::aligned;
  normal = {1, aligned ? 0 : -1, 0};
  flow_direction = {aligned ? 0.0 : 1.0, 1, 0};
}

void Channel::orient(const std::vector<double>& given_normal,
                     const std::vector<double>& given_flow) {
  dimension = static_cast<int>(given_normal.size());
  normal = normal_from(given_normal);
  const auto zeros = std::count(given_normal.begin(), given_normal.end(), 0);
  const Vector across = position_of(normal);
  // By default the flow lies in a coordinate plane, as it does in the paper. The plane is chosen to
  // contain as much of the wall normal as possible.
  const std::size_t least =
      dimension == 2 || zeros == 0 || across[2] == 0 ? 2 : (across[1] == 0 ? 1 : 0);
  Vector out_of_plane{};
  out_of_plane[least] = 1;
  flow_direction = cross(out_of_plane, across);
  if (static_cast<int>(given_flow.size()) == dimension) {
    std::copy(given_flow.begin(), given_flow.end(), flow_direction.begin());
  }
  require(
      (given_flow.empty() || given_flow.size() == given_normal.size()) &&
          std::abs(dot(flow_direction, across)) < 1e-9 * norm(flow_direction),
      "--flow must run along the walls: give as many entries as --normal, at right angles to it");
  if (strip || normal[0] != 0) turn_across_x(normal, flow_direction, dimension);
}

bool Channel::is_axis_or_diagonal() const {
  return std::all_of(normal.begin(), normal.end(),
                     [](Index entry) { return std::abs(entry) <= 1; });
}

std::optional<Orientation> Channel::plane_orientation() const {
  if (!is_axis_or_diagonal()) return std::nullopt;
  for (std::size_t a = 0; a < 3; ++a) {
    if (normal[a] != 0 || flow_direction[a] != 0) continue;
    return norm(position_of(normal)) == 1 ? Orientation::aligned : Orientation::oblique;
  }
  return std::nullopt;
}

double Channel::wall_distance() const {
  const double layers_a_node = norm(position_of(normal));
  return halfway_walls ? std::round(width * layers_a_node) / layers_a_node : width;
}

void Channel::build(Problem& problem) const {
  const Layers layers = layers_of(*this);
  problem.domain.size.assign(dimension, layers.count());
  if (strip) layers.make_strip(problem.domain, dimension);
  const Shape fluid = layers.slab(wall_distance());
  problem.solids = {{outside_of(halfway_walls ? in_steps(fluid) : fluid), {}}};
  problem.solids[0].wall.density = phases_of(problem).gas_density;
  problem.initial.regions = {{Phase::liquid, layers.slab(wall_distance() / 2)}};
  problem.force.body = scaled(flow_direction, force / norm(flow_direction));
}

ChannelProfile profile_of(const Channel& channel, const Simulation& simulation, const Job& job) {
  const Layers layers = layers_of(channel);
  const Fields block = simulation.fields();
  const Vector along = scaled(channel.flow_direction, 1 / norm(channel.flow_direction));
  std::vector<double> nodes(layers.count());
  std::vector<double> density(layers.count());
  std::vector<double> velocity(layers.count());
  for (std::size_t i = 0; i < block.density.size(); ++i) {
    if (block.is_solid(i)) continue;
    const auto layer = static_cast<std::size_t>(layers.layer_at(position_of(block.node(i))));
    nodes[layer] += 1;
    density[layer] += block.density[i];
    velocity[layer] += dot(block.velocity[i], along);
  }
  for (std::vector<double>* sums : {&nodes, &density, &velocity}) *sums = job.sum(*sums);

  ChannelProfile profile{{-channel.wall_distance() / 2, channel.wall_distance() / 2}};
  for (std::size_t layer = 0; layer < nodes.size(); ++layer) {
    if (nodes[layer] == 0) continue;
    profile.position.push_back(layers.position(static_cast<double>(layer)));
    profile.density.push_back(density[layer] / nodes[layer]);
    profile.velocity.push_back(velocity[layer] / nodes[layer]);
  }
  profile.gas_density = profile.density[profile.velocity.size() / 8];
  profile.liquid_density = profile.density[profile.velocity.size() / 2];
  double mass = 0;
  for (std::size_t i = 0; i < profile.velocity.size(); ++i) {
    const double excess = profile.density[i] - profile.gas_density;
    mass += excess;
    profile.offset += excess * profile.position[i];
  }
  profile.offset /= mass;
  return profile;
}

}  // namespace meniscus::apps
