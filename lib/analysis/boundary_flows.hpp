#pragma once

#include <meniscus/solver/simulation.hpp>
#include <string>
#include <vector>

// What crosses the boundaries: mass at open sides, and momentum at solids. If ranks share a
// simulation, all must call these functions together, and all get the same result.

namespace meniscus {

/// The mass that has entered the domain through an open side. What leaves counts as negative.
struct SideFlow {
  /// The side's name or, if it has none, its place, such as "x-".
  std::string name;
  /// The mass that entered in the last step.
  double mass_flux = 0;
  /// The mass that has entered since the run began. Over all sides, it adds up to the change of the
  /// domain's mass.
  double mass_in = 0;
};

/// Returns the flow through each open side, in the order of `Problem::sides`.
/// @param simulation The simulation to measure.
/// @throws RunError if the run has diverged.
std::vector<SideFlow> side_flows(const Simulation& simulation);

/// What the fluid exerts on the solids and walls of one name: its pressure, its viscous stress, and
/// the pull of its interfaces. The pressure counts from that of saturation or, in a fluid of one
/// phase, from that of the fill. This matters for a body that the fluid does not surround.
struct SolidLoad {
  std::string name;
  Vector force{};
  /// About `Solid::torque_center`. In two dimensions it has only a z component.
  Vector torque{};
};

/// Returns the load in the last step on each named solid, and then on each named wall side.
/// @param simulation The simulation to measure.
/// @throws RunError if the run has diverged.
std::vector<SolidLoad> solid_loads(const Simulation& simulation);

/// How the walls of a problem meet the lattice.
struct WallLinks {
  /// The links that end in a solid, and those among them whose wall does not act halfway.
  Index count = 0, interpolated = 0;
  /// The links between two fluid nodes that a wall thinner than a node closes, in rising order.
  /// Each leads from a node to the next along an axis, and is three times that node's number in the
  /// whole grid, where x varies fastest, plus the axis.
  std::vector<Index> closed;
};

/// Returns the wall links of the whole grid.
/// @param simulation The simulation whose walls are meant.
WallLinks wall_links(const Simulation& simulation);

}  // namespace meniscus
