#pragma once

#include <meniscus/meniscus.hpp>

namespace meniscus::apps {

/// The paper's annulus: gas in the inner quarter of the gap, and a force along the walls that grows
/// as the square of the radius.
struct Annulus {
  double inner_radius = 64;
  double outer_radius = 256;
  /// At the outer wall.
  double force = 3e-5;

  /// The node at the centre, on each axis.
  [[nodiscard]] Index middle() const;
  /// Adds the annulus, at rest, to a problem that has its fluid and scheme.
  void build(Problem& problem) const;
};

}  // namespace meniscus::apps
