#pragma once

#include <cmath>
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

/// Integrates dy/dx = weight(x) (C - load(x)) / (rho nu) by the trapezoid rule, with the C that
/// makes y vanish at both walls.
template <class Weight, class Load>
std::vector<double> between_walls(const FlowProfile& profile, const Viscosity& viscosity,
                                  const Weight& weight, const Load& load) {
  std::vector<double> x = profile.position;
  std::vector<double> density = profile.density;
  x.insert(x.begin(), profile.first_wall);
  x.push_back(profile.last_wall);
  density.insert(density.begin(), profile.density.front());
  density.push_back(profile.density.back());

  std::vector<double> unloaded(x.size());
  std::vector<double> loaded(x.size());
  for (std::size_t i = 1; i < x.size(); ++i) {
    const double half_step = (x[i] - x[i - 1]) / 2;
    const double before =
        half_step * weight(x[i - 1]) / (density[i - 1] * viscosity(density[i - 1]));
    const double here = half_step * weight(x[i]) / (density[i] * viscosity(density[i]));
    unloaded[i] = unloaded[i - 1] + before + here;
    loaded[i] = loaded[i - 1] + before * load(x[i - 1]) + here * load(x[i]);
  }
  std::vector<double> y;
  for (std::size_t i = 1; i + 1 < x.size(); ++i) {
    y.push_back(loaded.back() / unloaded.back() * unloaded[i] - loaded[i]);
  }
  return y;
}

/// Returns the velocity that the paper labels "Theory" for plane flow. It solves d/dx (rho nu
/// du/dx) = -F with no slip at both walls.
inline std::vector<double> plane_flow_velocity(const FlowProfile& profile,
                                               const Viscosity& viscosity, double force) {
  return between_walls(
      profile, viscosity, [](double /*x*/) { return 1.0; }, [&](double x) { return force * x; });
}

/// Returns the velocity that the paper labels "Theory" for annular flow. The profile's positions
/// are radii. With no slip at both walls, the velocity solves
///
///   d/dr (rho nu r^3 d(u/r)/dr) / r^2 = -F_o r^2 / R_o^2
///
/// where F_o is `outer_force` and R_o is the outer radius.
inline std::vector<double> annular_flow_velocity(const FlowProfile& profile,
                                                 const Viscosity& viscosity, double outer_force) {
  const double outer = profile.last_wall;
  std::vector<double> velocity = between_walls(
      profile, viscosity, [](double r) { return 1 / (r * r * r); },
      [&](double r) { return outer_force * std::pow(r, 5) / (5 * outer * outer); });
  for (std::size_t i = 0; i < velocity.size(); ++i) velocity[i] *= profile.position[i];
  return velocity;
}

/// Returns a profile as a table, beside the velocity of the theory.
inline Table table_of(const FlowProfile& profile, const std::vector<double>& theory) {
  Table table;
  for (std::size_t i = 0; i < theory.size(); ++i) {
    table.push_back({{"position", profile.position[i]},
                     {"density", profile.density[i]},
                     {"velocity", profile.velocity[i]},
                     {"theory", theory[i]}});
  }
  return table;
}

/// Returns the relative L2 error, which the paper calls Err:
///
///   sqrt(sum (value - reference)^2 / sum reference^2)
inline double relative_error(const std::vector<double>& values,
                             const std::vector<double>& reference) {
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < reference.size(); ++i) {
    error += (values[i] - reference[i]) * (values[i] - reference[i]);
    size += reference[i] * reference[i];
  }
  return std::sqrt(error / size);
}

}  // namespace meniscus::apps
