#include "common/measurements.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace meniscus::apps {

double mean(const std::vector<double>& samples) {
  return std::accumulate(samples.begin(), samples.end(), 0.0) / static_cast<double>(samples.size());
}

double fitted_slope(const std::vector<double>& x, const std::vector<double>& y) {
  const double middle = mean(x);
  double covariance = 0, variance = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    covariance += (x[i] - middle) * y[i];
    variance += (x[i] - middle) * (x[i] - middle);
  }
  return covariance / variance;
}

std::vector<NodeState> ray_of(const Simulation& simulation, const Coordinates& direction) {
  std::vector<Coordinates> nodes;
  nodes.reserve(simulation.problem().domain.size[0]);
  for (Index i = 0; i < simulation.problem().domain.size[0]; ++i)
    nodes.push_back({i * direction[0], i * direction[1], i * direction[2]});
  return states_at(simulation, nodes);
}

Crossing first_crossing(const std::vector<NodeState>& ray, double density) {
  const auto before = std::adjacent_find(ray.begin(), ray.end(), [&](const auto& a, const auto& b) {
    return (a.density > density) != (b.density > density);
  });
  if (before == ray.end())
    throw RunError("one of the phases has vanished: give larger lengths, or another fluid");
  const NodeState& after = *(before + 1);
  const double part = (density - before->density) / (after.density - before->density);
  return {static_cast<double>(before - ray.begin()) + 0.5 + part,
          before->temperature + part * (after.temperature - before->temperature)};
}

Vector surround_corner(Problem& problem, int dimension, Index half_side, Side far) {
  constexpr std::array lower{SidePlace::x_min, SidePlace::y_min, SidePlace::z_min};
  constexpr std::array upper{SidePlace::x_max, SidePlace::y_max, SidePlace::z_max};
  problem.domain.size.assign(dimension, half_side);
  problem.domain.periodic = {false, false, false};
  for (int axis = 0; axis < dimension; ++axis) {
    far.at = upper.at(axis);
    problem.sides.push_back(far);
  }
  for (int axis = 0; axis < dimension; ++axis)
    problem.sides.push_back({lower.at(axis), SideType::symmetry});
  return diagonal_point(-0.5, dimension);
}

double radius_at(const Simulation& simulation, double density) {
  const auto dimension = static_cast<double>(simulation.problem().domain.size.size());
  const double along_axis = first_crossing(ray_of(simulation), density).distance;
  const double along_diagonal =
      first_crossing(ray_of(simulation, {1, 1, dimension == 3 ? 1 : 0}), density).distance;
  // The nodes along an axis lie half a spacing from each symmetry side.
  return (std::sqrt(along_axis * along_axis + (dimension - 1) / 4) +
          std::sqrt(dimension) * along_diagonal) /
         2;
}

}  // namespace meniscus::apps
