#include <meniscus/domain/detail/bodies.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <unordered_set>

namespace meniscus::detail {
namespace {

Vector middle_of(const Grid& grid) {
  return scaled(difference(position_of(grid.size()), {1, 1, 1}), 0.5);
}

/// A shape that has no centre takes that of the domain.
Vector center_of(const Shape& shape, const Grid& grid) {
  if (const std::optional<Vector> center = given_center(shape)) return *center;
  if (const auto* copies = shape.distance.target<RepeatedDistance>()) {
    Vector center = center_of(copies->one, grid);
    for (std::size_t a = 0; a < 3; ++a)
      center[a] += static_cast<double>(copies->count[a] - 1) * copies->step[a] / 2;
    return center;
  }
  if (const auto* mesh = shape.distance.target<MeshDistance>()) {
    Vector center = mesh->bounds().center();
    if (grid.dimension() == 2) center[2] = 0;
    return center;
  }
  Vector center = middle_of(grid);
  const auto* box = shape.distance.target<BoxDistance>();
  for (int a = 0; box != nullptr && a < box->axes; ++a) {
    // A box that reaches a side may go on far beyond it.
    const auto size = static_cast<double>(grid.size()[a]);
    const double low = box->min[a] < -size ? -0.5 : box->min[a];
    center[a] = (low + (box->max[a] > 2 * size ? size - 0.5 : box->max[a])) / 2;
  }
  return center;
}

}  // namespace

std::vector<Body> bodies_of(const Grid& grid, const std::vector<Solid>& solids,
                            const std::vector<Side>& sides) {
  std::vector<Body> bodies;
  std::unordered_set<std::string> names{""};
  const auto is_new = [&](const std::string& name) { return names.insert(name).second; };
  for (const Solid& solid : solids) {
    if (!is_new(solid.name)) continue;
    bodies.push_back({solid.name, solid.torque_center.value_or(center_of(solid.shape, grid)),
                      solid.shape.repeats});
  }
  for (const Side& side : sides) {
    if (side.type == SideType::wall && is_new(side.name))
      bodies.push_back({side.name, middle_of(grid), false});
  }
  return bodies;
}

}  // namespace meniscus::detail
