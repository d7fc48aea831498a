#pragma once

#include <vector>

#include "common/channel.hpp"

namespace meniscus::apps {

/// Returns the solution of the paper's finite-difference equation for the velocity, which the paper
/// labels "LB-ana". The equation holds if the bulk relaxation rate equals the shear rate. The
/// boundary condition used here is that the velocity falls linearly to zero at the wall.
std::vector<double> discrete_velocity(const FlowProfile& flow, double driving_force,
                                      Orientation orientation, const Properties& properties,
                                      double wall_density);

}  // namespace meniscus::apps
