#pragma once

#include <vector>

#include "common/channel.hpp"

namespace meniscus::apps {



/// The paper's "LB-ana": the solution of its finite-difference velocity equation. It holds for a
/// bulk rate equal to the shear rate, and is closed here by a velocity that falls linearly to the
/// wall.
std::vector<double> discrete_velocity(const DensityProfile& flow, double driving_force,
                                      Orientation orientation, const Properties& properties,
                                      double wall_density);

}  // namespace meniscus::apps
