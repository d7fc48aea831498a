#pragma once

#include <meniscus/meniscus.hpp>

#include "common/shear_flow.hpp"

namespace meniscus::apps {

enum class Orientation { aligned, oblique };

/// The paper's plane channel: liquid in the middle half, and gas at both walls.
struct Channel {
  int dimension = 2;
  /// The normal of the walls and interfaces, with entries -1, 0 or 1.
  Coordinates normal{1, 0, 0};
  Vector flow_direction{0, 1, 0};
  double width = 181.01933598375618;  // 128 sqrt(2)
  double force = 2e-7;
  /// Whether one row of nodes along x, with shifted periodic boundaries, stands for the whole domain.
  bool strip = true;
  /// Plain bounce-back, whose walls are steps, in place of walls at their true position.
  bool halfway_walls = false;

  void orient(Orientation orientation);
  /// Takes the values of --normal and --flow; without a flow it chooses one. A strip's axes are
  /// rotated until x crosses the walls. Throws InputError.
  void orient(const std::vector<double>& given_normal, const std::vector<double>& given_flow);
  /// The paper's case that this one is, if the flow stays in one plane of the grid.
  [[nodiscard]] std::optional<Orientation> plane_orientation() const;
  /// The width, which halfway walls round to whole layers of nodes.
  [[nodiscard]] double wall_distance() const;
  /// Adds the channel, at rest, to a problem that has its fluid and scheme.
  void build(Problem& problem) const;
};

struct ChannelProfile {
  DensityProfile flow;
  std::vector<double> velocity;
  /// The densities in the middle of a gas layer and of the liquid.
  double gas_density = 0, liquid_density = 0;
};

/// Averages over each layer of nodes.
ChannelProfile profile_of(const Channel& channel, const Simulation& simulation, const Job& job);

}  // namespace meniscus::apps
