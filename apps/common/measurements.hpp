#pragma once

#include <meniscus/meniscus.hpp>
#include <vector>

namespace meniscus::apps {

double mean(const std::vector<double>& samples);
/// Returns the slope of the least-squares line through the points.
double fitted_slope(const std::vector<double>& x, const std::vector<double>& y);

/// Returns the point that has one coordinate on every axis.
inline Vector diagonal_point(double coordinate, int dimension) {
  return {coordinate, coordinate, dimension == 3 ? coordinate : 0};
}

/// Returns the density that separates the liquid from the gas.
inline double middle_density(const Coexistence& phases) {
  return (phases.gas_density + phases.liquid_density) / 2;
}

/// Returns the states of the nodes from the origin to the far side, in steps of `direction`.
std::vector<NodeState> ray_of(const Simulation& simulation,
                              const Coordinates& direction = {1, 0, 0});

struct Crossing {
  /// Counted in nodes of the ray, from half a node before its first.
  double distance;
  double temperature;
};

/// Finds where a ray first passes a density. Throws RunError if it does not.
Crossing first_crossing(const std::vector<NodeState>& ray, double density);

/// Gives a problem a quarter of a square, or an eighth of a cube, and returns the corner at which
/// its symmetry sides meet. The other sides are copies of `far`, and come first in the list.
Vector surround_corner(Problem& problem, int dimension, Index half_side, Side far);

/// Returns where the density passes a value around the corner, averaged over an axis and a
/// diagonal.
double radius_at(const Simulation& simulation, double density);

}  // namespace meniscus::apps
