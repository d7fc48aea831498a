#pragma once

#include <meniscus/meniscus.hpp>

#include "common/shear_flow.hpp"

namespace meniscus::apps {

enum class Orientation { aligned, oblique };

/// The paper's plane channel: liquid in the middle half, and gas at both walls.
struct Channel {
  int dimension = 2;
  /// The normal of the walls and interfaces, whose entries have no common factor.
  Coordinates normal{1, 0, 0};
  Vector flow_direction{0, 1, 0};
  double width = 181.01933598375618;  // 128 sqrt(2)
  double force = 2e-7;
  /// If this is true, the domain is reduced to one row of nodes along x, with shifted periodic
  /// boundaries.
  bool strip = true;
  /// If this is true, the walls use halfway bounce-back, which turns an oblique wall into a
  /// staircase. Otherwise they are at their true position.
  bool halfway_walls = false;

  void orient(Orientation orientation);
  /// Orients the channel by the values of --normal and --flow, and chooses a flow direction if none
  /// is given. For a strip, the axes are rotated until x crosses the walls. Throws InputError.
  void orient(const std::vector<double>& given_normal, const std::vector<double>& given_flow);
  [[nodiscard]] bool is_axis_or_diagonal() const;
  /// Returns the paper's orientation that matches this channel, if the flow stays in one coordinate
  /// plane.
  [[nodiscard]] std::optional<Orientation> plane_orientation() const;
  /// Returns the distance between the walls. With halfway walls, this is the width rounded to whole
  /// layers of nodes.
  [[nodiscard]] double wall_distance() const;
  /// Adds the channel, at rest, to a problem that has its fluid and scheme.
  void build(Problem& problem) const;
};

struct ChannelProfile : FlowProfile {
  /// These densities are measured in the middle of a gas layer and in the middle of the liquid.
  double gas_density = 0, liquid_density = 0;
  /// The distance of the liquid's centre of mass from the middle of the channel.
  double offset = 0;
};

/// Returns the profile across the channel, averaged over each layer of nodes.
ChannelProfile profile_of(const Channel& channel, const Simulation& simulation, const Job& job);

}  // namespace meniscus::apps
