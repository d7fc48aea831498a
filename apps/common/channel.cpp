#include "common/channel.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "common/validation.hpp"

namespace meniscus::apps {
namespace {

using namespace math;

/// The planes of nodes parallel to the walls. The domain is periodic, with solid layers at its
/// ends.
class Layers {
 public:
  explicit Layers(const Channel& channel) : normal_(position_of(channel.normal)) {
    if (!(channel.width >= 24 && channel.width <= 1e6)) {
      throw InputError(fmt::format(
          "--width is {}: give 24 to 1e6 nodes, since two interfaces must fit", channel.width));
    }
    // A link crosses at most normal . normal layers.
    count_ = std::round(channel.width * norm(normal_)) + 2 * dot(normal_, normal_);
  }

  [[nodiscard]] Index count() const { return static_cast<Index>(count_); }
  [[nodiscard]] double layer_at(const Vector& point) const {
    const double layer = dot(normal_, point);
    return layer - count_ * std::floor((layer + 0.5) / count_);
  }
  /// Returns the signed distance of a layer from the middle of the channel.
  [[nodiscard]] double position(double layer) const {
    return (layer - (count_ - 1) / 2) / norm(normal_);
  }
  [[nodiscard]] Shape slab(double thickness) const {
    return {[layers = *this, thickness](const Vector& point) {
      return std::abs(layers.position(layers.layer_at(point))) - thickness / 2;
    }};
  }

 private:
  Vector normal_;
  double count_ = 0;
};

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
  const auto zeros = std::count(given_normal.begin(), given_normal.end(), 0);
  const auto is_unit = [](double entry) { return std::abs(entry) == 1; };
  if (dimension < 2 || dimension > 3 || zeros == dimension ||
      zeros + std::count_if(given_normal.begin(), given_normal.end(), is_unit) != dimension) {
    throw InputError("--normal needs two or three entries of -1, 0 or 1, not all 0, such as 1,1,1");
  }
  Vector across{};
  std::copy(given_normal.begin(), given_normal.end(), across.begin());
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
  if ((!given_flow.empty() && given_flow.size() != given_normal.size()) ||
      !(std::abs(dot(flow_direction, across)) < 1e-9 * norm(flow_direction))) {
    throw InputError(
        "--flow must run along the walls: give as many entries as --normal, at right angles to it");
  }
  while (strip && across[0] == 0) {
    std::rotate(across.begin(), across.begin() + 1, across.begin() + dimension);
    std::rotate(flow_direction.begin(), flow_direction.begin() + 1,
                flow_direction.begin() + dimension);
  }
  for (std::size_t a = 0; a < 3; ++a)
    normal[a] = std::lround(across[0] < 0 ? -across[a] : across[a]);
}

std::optional<Orientation> Channel::plane_orientation() const {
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
  const Layers layers(*this);
  problem.domain.size.assign(dimension, strip ? 1 : layers.count());
  problem.domain.size[0] = layers.count();
  if (strip) problem.domain.shift = {0, normal[1], normal[2]};
  const Shape fluid = layers.slab(wall_distance());
  problem.solids = {{outside_of(halfway_walls ? in_steps(fluid) : fluid), {}}};
  problem.solids[0].wall.density = phases_of(problem).gas_density;
  problem.initial.regions = {{Phase::liquid, layers.slab(wall_distance() / 2)}};
  problem.force.body = scaled(flow_direction, force / norm(flow_direction));
}

ChannelProfile profile_of(const Channel& channel, const Simulation& simulation, const Job& job) {
  const Layers layers(channel);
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

  ChannelProfile profile{{-channel.wall_distance() / 2, channel.wall_distance() / 2, {}, {}}, {}};
  for (std::size_t layer = 0; layer < nodes.size(); ++layer) {
    if (nodes[layer] == 0) continue;
    profile.flow.position.push_back(layers.position(static_cast<double>(layer)));
    profile.flow.density.push_back(density[layer] / nodes[layer]);
    profile.velocity.push_back(velocity[layer] / nodes[layer]);
  }
  profile.gas_density = profile.flow.density[profile.velocity.size() / 8];
  profile.liquid_density = profile.flow.density[profile.velocity.size() / 2];
  return profile;
}

}  // namespace meniscus::apps
