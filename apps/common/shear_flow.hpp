#pragma once

#include <functional>
#include <vector>

#include "common/results.hpp"

namespace meniscus::apps {

/// The densities and the velocities at points in order between two walls.
struct FlowProfile {
  double first_wall = 0, last_wall = 0;
  std::vector<double> position, density, velocity;
};

/// The kinematic viscosity nu as a function of the density.
using Viscosity = std::function<double(double)>;

/// Returns the velocity that the paper labels "Theory" for plane flow. It solves d/dx (rho nu
/// du/dx) = -F with no slip at both walls.
std::vector<double> plane_flow_velocity(const FlowProfile& profile, const Viscosity& viscosity,
                                        double force);

/// Returns the velocity that the paper labels "Theory" for annular flow. The profile's positions
/// are radii. With no slip at both walls, the velocity solves
///
///   d/dr (rho nu r^3 d(u/r)/dr) / r^2 = -F_o r^2 / R_o^2
///
/// where F_o is `outer_force` and R_o is the outer radius.
std::vector<double> annular_flow_velocity(const FlowProfile& profile, const Viscosity& viscosity,
                                          double outer_force);

/// Returns a profile as a table, beside the velocity of the theory.
Table table_of(const FlowProfile& profile, const std::vector<double>& theory);

/// Returns the relative L2 error, which the paper calls Err:
///
///   sqrt(sum (value - reference)^2 / sum reference^2)
double relative_error(const std::vector<double>& values, const std::vector<double>& reference);

}  // namespace meniscus::apps
