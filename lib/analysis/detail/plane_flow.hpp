#pragma once

#include <meniscus/solver/detail/model.hpp>
#include <vector>

namespace meniscus::detail {

/// A flow between two parallel walls, driven by a constant force density along them.
struct PlaneFlow {
  double width = 0;
  double force = 0;
  /// Of each layer of nodes, in order; positions are measured from the middle of the channel.
  std::vector<double> position, density;
};

/// The paper's "Theory": d/dx (rho nu du/dx) = -F, integrated by the trapezoid rule.
std::vector<double> theoretical_velocity(const PlaneFlow& flow, double viscosity);

enum class Orientation { aligned, oblique };

/// The paper's "LB-ana": the solution of its finite-difference velocity equation. It holds for a
/// bulk rate equal to the shear rate, and is closed here by a velocity that falls linearly to the
/// wall.
std::vector<double> discrete_velocity(const PlaneFlow& flow, Orientation orientation,
                                      const Model& model, double wall_density);

/// The paper's Err: the root of the summed squared differences over the summed squared reference.
double relative_error(const std::vector<double>& values, const std::vector<double>& reference);

}  // namespace meniscus::detail
