#pragma once

#include <functional>
#include <meniscus/solver/simulation.hpp>

// If ranks share a simulation, all must call these functions together, and all get the same result.

namespace meniscus {

/// The liquid of a simulation, taken as one body. A node counts as liquid if it is denser than the
/// mean of the two phases. If the liquid spans a periodic axis, as a film does, its centre and
/// spread along that axis are NaN. If that axis is x or y, so is its angular velocity.
struct Drop {
  double mass = 0;
  double mean_density = 0;
  /// The centre of mass. It lies within the domain, even if a periodic boundary cuts the drop.
  Vector center{};
  /// The velocity of the centre of mass.
  Vector velocity{};
  /// The rate of turning about the z axis through the centre, counter-clockwise.
  double angular_velocity = 0;
  /// The mass-weighted mean of (x - center)^2 along each axis.
  Vector spread{};
};

/// Measures the liquid, by sums that are taken on the device.
/// @param simulation A simulation of a fluid with two phases.
/// @throws InputError if the fluid has one phase.
/// @throws RunError if no liquid is left, or if the run has diverged.
Drop measure_drop(const Simulation& simulation);

/// Returns the density of the node that is nearest to a point, which is 0 if that node is solid.
/// @param simulation The simulation to read.
/// @param point A position, which may lie beyond a periodic boundary.
/// @throws InputError if the point lies beyond a wall of the domain, or is not finite.
/// @throws RunError if the run has diverged.
double density_near(const Simulation& simulation, const Vector& point);

/// A sphere, or a circle in two dimensions.
struct Sphere {
  Vector center{};
  double radius = 0;
};

/// Fits a sphere to the surface of the liquid by least squares, from which a contact angle follows.
/// The surface must not cross a periodic boundary. This copies the fields to the host.
/// @param simulation A simulation of a fluid with two phases.
/// @param counts Tells whether a point of the surface takes part, so that those near a wall can be
/// left out. By default all do.
/// @throws InputError if the fluid has one phase.
/// @throws RunError if fewer than 12 points take part, or if the run has diverged.
Sphere fit_sphere(const Simulation& simulation,
                  const std::function<bool(const Vector&)>& counts = {});

}  // namespace meniscus
