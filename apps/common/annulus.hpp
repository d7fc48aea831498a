#pragma once

#include <meniscus/meniscus.hpp>

namespace meniscus::apps {

/// The paper's annulus. Gas fills the inner quarter of the gap, and the flow is driven by an
/// azimuthal force that grows as the square of the radius.
struct Annulus {
  double inner_radius = 64;
  double outer_radius = 256;
  /// This is the magnitude of the force at the outer wall.
  double force = 3e-5;

  /// Returns the index of the central node, which is the same on each axis.
  [[nodiscard]] Index middle() const;
  /// Adds the annulus, at rest, to a problem that has its fluid and scheme.
  void build(Problem& problem) const;
};

}  // namespace meniscus::apps
