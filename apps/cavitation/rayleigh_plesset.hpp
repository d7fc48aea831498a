#pragma once

#include <cmath>
#include <functional>

namespace meniscus::apps {

/// A cylindrical bubble of the radius R, in an incompressible liquid that is held at the pressure
/// p_far at the radius R_far:
///
///   ln(R_far / R) (R R'' + R'^2) - (1 - R^2 / R_far^2) R'^2 / 2
///       = (p_vapour - p_far - sigma / R - 2 mu R' / R) / rho.
struct RayleighPlesset {
  [[nodiscard]] double acceleration(double time, double r, double v) const {
    const double drive = pressure_difference(time) - (surface_tension + 2 * viscosity * v) / r;
    const double kinetic = (1 - r * r / (far_radius * far_radius)) * v * v / 2;
    return ((drive / density + kinetic) / std::log(far_radius / r) - v * v) / r;
  }

  /// Takes one time step by the midpoint rule, which is ample for a motion of thousands of steps.
  void step() {
    const double middle_radius = radius + speed / 2;
    const double middle_speed = speed + acceleration(now, radius, speed) / 2;
    radius += middle_speed;
    speed += acceleration(now + 0.5, middle_radius, middle_speed);
    now += 1;
  }

  double density, viscosity, surface_tension;  // the liquid's, and the dynamic viscosity
  double far_radius;
  /// Returns p_vapour - p_far at a time.
  std::function<double(double)> pressure_difference;
  double radius;
  double speed = 0, now = 0;
};

}  // namespace meniscus::apps
