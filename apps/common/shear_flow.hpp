#pragma once

#include <vector>

namespace meniscus::apps {

/// The densities at points in order between two walls.
struct DensityProfile {
  double first_wall = 0, last_wall = 0;
  std::vector<double> position, density;
};

/// The paper's "Theory" for plane flow: d/dx (rho nu du/dx) = -F.
std::vector<double> plane_flow_velocity(const DensityProfile& profile, double viscosity,
                                        double force);

/// The paper's "Theory" for annular flow, with positions that are radii and the force F_o r^2 /
/// R_o^2: d/dr (rho nu r^3 d(u/r)/dr) / r^2 = -F.
std::vector<double> annular_flow_velocity(const DensityProfile& profile, double viscosity,
                                          double outer_force);

/// The paper's Err: the root of the summed squared differences over the summed squared reference.
double relative_error(const std::vector<double>& values, const std::vector<double>& reference);

}  // namespace meniscus::apps
