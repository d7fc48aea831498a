#pragma once

#include <cmath>
#include <meniscus/meniscus.hpp>

#include "common/study.hpp"

namespace meniscus::apps {

/// The paper's annulus. Gas fills the inner quarter of the gap, and the flow is driven by an
/// azimuthal force that grows as the square of the radius.
struct Annulus {
  double inner_radius = 64;
  double outer_radius = 256;
  /// This is the magnitude of the force at the outer wall.
  double force = 3e-5;

  /// Returns the index of the central node, which is the same on each axis.
  [[nodiscard]] Index middle() const { return static_cast<Index>(std::ceil(outer_radius)); }
  /// Adds the annulus, at rest, to a problem that has its fluid and scheme.
  void build(Problem& problem) const {
    require(inner_radius >= 2 && outer_radius >= inner_radius + 24 && outer_radius <= 1e6,
            "the radii are {} and {}: give an inner one of at least 2, and an outer one that is at "
            "least 24 larger and at most 1e6",
            inner_radius, outer_radius);
    const auto c = static_cast<double>(middle());
    problem.domain.size = {2 * middle() + 1, 2 * middle() + 1};
    problem.domain.periodic = {false, false};
    problem.solids = {{ball({c, c}, inner_radius), {}},
                      {outside_of(ball({c, c}, outer_radius)), {}}};
    // Each wall has the density of the phase that touches it.
    const Coexistence phases = phases_of(problem);
    problem.solids[0].wall.density = phases.gas_density;
    problem.solids[1].wall.density = phases.liquid_density;
    problem.initial.fill = Phase::liquid;
    problem.initial.regions = {
        {Phase::gas, ball({c, c}, inner_radius + (outer_radius - inner_radius) / 4)}};
    problem.force.field = [c, factor = force / (outer_radius * outer_radius)](const Vector& x) {
      const double r = std::hypot(x[0] - c, x[1] - c);
      return Vector{-factor * r * (x[1] - c), factor * r * (x[0] - c)};
    };
  }
};

}  // namespace meniscus::apps
