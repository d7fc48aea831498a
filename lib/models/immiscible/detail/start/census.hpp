#pragma once

#include <meniscus/models/immiscible/detail/start/sketch.hpp>

namespace meniscus::detail {

/// What the estimates of a flow need to know of its start. Lengths count nodes.
struct Census {
  /// `lighter` is the fluid whose bodies are counted, and `down` is a unit vector or zero.
  Census(const Sketch& sketch, Phase lighter, const Vector& down);

  [[nodiscard]] double volume() const { return volume_of_lighter + volume_of_denser; }
  /// Returns the width of a slit that has as much wall. It is infinite without walls.
  [[nodiscard]] double pore_width() const { return 2 * volume() / wall_area; }

  double volume_of_lighter = 0, volume_of_denser = 0;
  double wall_area = 0, interface_area = 0;
  /// The least area of fluid in a plane across each axis.
  Vector narrowest{};
  /// How far the highest of the denser fluid lies above the lowest of the lighter.
  double fall = 0;
  /// The connected bodies of the lighter fluid, and those that reach no pressure or outflow side.
  int bodies = 0, trapped_bodies = 0;
};

}  // namespace meniscus::detail
