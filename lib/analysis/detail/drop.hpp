#pragma once

#include <meniscus/solver/simulation.hpp>

namespace meniscus::detail {

/// The liquid of a simulation, taken as one body: the nodes denser than the mean of the two phases.
struct Drop {
  double mass = 0;
  double mean_density = 0;
  /// The centre of mass, within the domain, also for a drop that lies across a periodic side.
  Vector center{};
  Vector velocity{};
  /// About the z axis through the centre, counter-clockwise.
  double angular_velocity = 0;
  /// The mass-weighted mean of (x - center)^2 along each axis.
  Vector spread{};
};

/// Throws RunError if no liquid is left.
Drop measure_drop(const Simulation& simulation);

/// The density at the node nearest to a point, which must be fluid.
double density_near(const Simulation& simulation, const Vector& point);

}  // namespace meniscus::detail
