#pragma once

#include <meniscus/domain/domain.hpp>
#include <meniscus/domain/phase.hpp>
#include <optional>
#include <string>

namespace meniscus {

/// One end of an axis. Case files call these x-, x+, y-, y+, z- and z+.
enum class SidePlace { x_min, x_max, y_min, y_max, z_min, z_max };

/// The boundary conditions of a side. The last three are called open, because mass crosses them.
enum class SideType {
  wall,      ///< No slip, with a contact angle of its own.
  symmetry,  ///< The flow beyond the side is the mirror image of the flow within.
  velocity,  ///< The fluid enters, or leaves, at a given velocity.
  pressure,  ///< The side is held at a given pressure, and the fluid may cross it either way.
  outflow,   ///< The side lets out what the inlets let in, and absorbs sound.
};

/// How the velocity varies over a side.
enum class InletProfile {
  uniform,
  /// Fully developed laminar flow through the opening, which is a parabola in a slit or a pipe.
  parabolic,
};

/// A boundary condition for a side of the domain whose axis is not periodic. It acts half a spacing
/// beyond the last node. Leave the members that do not belong to the type at their defaults. See
/// docs/sides.md.
struct Side {
  SidePlace at = SidePlace::x_min;
  SideType type = SideType::wall;
  /// The velocity of a velocity side, which is the peak of a parabolic profile. For a wall it is
  /// the velocity at which the wall slides, and must be tangential.
  Vector velocity{};
  InletProfile profile = InletProfile::uniform;
  /// The phase that enters through an open side. Default: the phase that fills the domain.
  std::optional<Phase> phase;
  /// A pressure side needs one of these two. The first is the pressure of the equation of state, as
  /// in field files, and the second is measured from the saturation pressure.
  std::optional<double> pressure;
  std::optional<double> gauge_pressure;
  /// The number of steps, from the start of the run, over which the velocity rises from 0, or the
  /// pressure moves from that of the fill.
  Index ramp_steps = 0;
  /// The time in which a pressure or outflow side corrects its pressure; at least 4. It absorbs the
  /// sound that is faster than this. The default depends on the other sides.
  std::optional<double> response_steps;
  /// The wetting and the heating of a wall, each of which by default is that of `Domain::wall`. An
  /// open side takes only `reduced_temperature`, at which it is then held and lets fluid in.
  Wall wall;
  /// Limits the condition to the nodes next to the side that lie in this shape, as for a nozzle.
  /// The rest of the side follows the entry that has no shape, or else is the domain's wall.
  std::optional<Shape> shape;
  /// Names the mass flux of an open side, or asks for the force on a wall, as `Solid::name` does.
  std::string name;
};

}  // namespace meniscus
