#include <algorithm>
#include <limits>
#include <meniscus/domain/detail/derived_distance.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>

namespace meniscus::detail {

double EllipsoidDistance::operator()(const Vector& point) const {
  Vector unit{};
  Vector slope{};
  for (int a = 0; a < axes; ++a) {
    unit[a] = (point[a] - center[a]) / radii[a];
    slope[a] = unit[a] / radii[a];
  }
  if (norm(unit) == 0) return -*std::min_element(radii.begin(), radii.begin() + axes);
  return (norm(unit) - 1) * norm(unit) / norm(slope);
}

double BoxDistance::operator()(const Vector& point) const {
  Vector beyond{};
  double depth = std::numeric_limits<double>::lowest();
  for (int a = 0; a < axes; ++a) {
    beyond[a] = std::max(excess(a, point[a]), 0.0);
    depth = std::max(depth, excess(a, point[a]));
  }
  return depth > 0 ? norm(beyond) : depth;
}

double CylinderDistance::operator()(const Vector& point) const {
  const Vector offset = difference(point, center);
  return norm(moved(offset, unit_axis, -dot(offset, unit_axis))) - radius;
}

double PixelDistance::operator()(const Vector& point) const {
  const auto pixel = [&](std::size_t a) {
    return std::clamp<Index>(static_cast<Index>(std::floor(point[a] + 0.5)), 0, size[a] - 1);
  };
  const Index row = size[1] - 1 - pixel(1) + size[1] * pixel(2);
  return (*inside)[pixel(0) + size[0] * row] ? -0.5 : 0.5;
}

double SampledDistance::operator()(const Vector& point) const {
  std::array<std::array<Index, 2>, 3> nodes{};
  Vector beyond{};
  for (std::size_t a = 0; a < 3; ++a) {
    if (size[a] == 1) continue;
    // Beyond a side the last two nodes are extrapolated.
    const double floor = std::floor(point[a]);
    const double lower =
        wraps[a] ? floor : std::clamp(floor, 0.0, static_cast<double>(size[a] - 2));
    beyond[a] = point[a] - lower;
    const Index first = (static_cast<Index>(lower) % size[a] + size[a]) % size[a];
    nodes[a] = {first, (first + 1) % size[a]};
  }
  const auto along = [&](std::size_t a, const auto& value_at) {
    const double first = value_at(nodes[a][0]);
    return beyond[a] == 0 ? first : first + beyond[a] * (value_at(nodes[a][1]) - first);
  };
  return along(2, [&](Index z) {
    return along(1, [&](Index y) {
      return along(0, [&](Index x) { return double{(*values)[x + size[0] * (y + size[1] * z)]}; });
    });
  });
}

double steepness(const Shape& shape) {
  if (const auto* copies = shape.distance.target<RepeatedDistance>()) return steepness(copies->one);
  if (const auto* moved = shape.distance.target<DerivedDistance>())
    return steepness(moved->original);
  if (is_any_of<BallDistance, BoxDistance, HalfSpaceDistance, CylinderDistance, MeshDistance>(
          shape))
    return 1;
  const auto* ellipsoid = shape.distance.target<EllipsoidDistance>();
  if (ellipsoid == nullptr) return HUGE_VAL;
  // The function is at most (|u| - 1) times the largest radius, and the true distance is at least
  // (|u| - 1) times the smallest.
  const auto [smallest, largest] =
      std::minmax_element(ellipsoid->radii.begin(), ellipsoid->radii.begin() + ellipsoid->axes);
  return *largest / *smallest;
}

bool is_built_in(const Shape& shape) {
  if (const auto* moved = shape.distance.target<DerivedDistance>())
    return is_built_in(moved->original);
  return std::isfinite(steepness(shape)) ||
         is_any_of<PixelDistance, SampledDistance, PartDistance>(shape);
}

double distance_within(const Grid& grid, const Shape& shape, const Vector& point, double reach) {
  const auto* mesh = shape.distance.target<MeshDistance>();
  if (mesh == nullptr) return grid.distance(shape, point);
  const double found = mesh->nearest(grid, shape.repeats, point, reach + 1e-6).distance;
  return shape.inverted ? -found : found;
}

std::optional<Vector> given_center(const Shape& shape) {
  if (const auto* ball = shape.distance.target<BallDistance>()) return ball->center;
  if (const auto* ellipsoid = shape.distance.target<EllipsoidDistance>()) return ellipsoid->center;
  if (const auto* cylinder = shape.distance.target<CylinderDistance>()) return cylinder->center;
  return std::nullopt;
}

double equivalent_radius(const Shape& shape) {
  if (shape.inverted) return 0;
  if (const auto* copies = shape.distance.target<RepeatedDistance>())
    return equivalent_radius(copies->one);
  if (const auto* ball = shape.distance.target<BallDistance>()) return ball->radius;
  const auto* ellipsoid = shape.distance.target<EllipsoidDistance>();
  if (ellipsoid == nullptr) return 0;
  const Vector& radii = ellipsoid->radii;
  return std::pow(radii[0] * radii[1] * (ellipsoid->axes == 3 ? radii[2] : 1),
                  1.0 / ellipsoid->axes);
}

}  // namespace meniscus::detail
