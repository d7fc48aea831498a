#pragma once

#include <meniscus/analysis/detail/shear_flow.hpp>
#include <meniscus/model/detail/model.hpp>
#include <vector>

namespace meniscus::detail {

enum class Orientation { aligned, oblique };

/// The paper's "LB-ana": the solution of its finite-difference velocity equation. It holds for a
/// bulk rate equal to the shear rate, and is closed here by a velocity that falls linearly to the
/// wall.
std::vector<double> discrete_velocity(const DensityProfile& flow, double driving_force,
                                      Orientation orientation, const Model& model,
                                      double wall_density);

}  // namespace meniscus::detail
