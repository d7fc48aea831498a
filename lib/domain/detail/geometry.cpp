#include <fmt/format.h>

#include <limits>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

Geometry::Geometry(const Grid& grid, const Block& block, const Wall& sides,
                   const std::vector<Solid>& solids)
    : grid_(grid), block_(block), sides_(sides), solids_(solids) {
  constexpr std::size_t most_solids = std::numeric_limits<Material>::max() - first_solid;
  if (solids.size() > most_solids) {
    throw InputError(fmt::format("there are {} solids: join them into at most {} shapes",
                                 solids.size(), most_solids));
  }
  material_.assign(block.layout().sites, side);
  block.for_each_with_halo(
      [&](const Coordinates& node) { material_[block.site(node)] = material_of(node); });
}

Geometry::Material Geometry::material_of(const Coordinates& node) const {
  const auto inside = grid_.wrap(node);
  if (!inside) return side;
  for (std::size_t i = solids_.size(); i-- > 0;) {  // a later solid covers an earlier one
    if (grid_.distance(solids_[i].shape, position_of(*inside)) <= 0) {
      return static_cast<Material>(first_solid + i);
    }
  }
  return fluid;
}

bool Geometry::is_fluid_node(const Coordinates& node) const {
  return block_.owns(node) ? is_fluid(block_.site(node)) : material_of(node) == fluid;
}

bool Geometry::is_squeezed(const Coordinates& node, int direction) const {
  int solid_sides = 0;
  for (int a = 0; a < grid_.dimension(); ++a) {
    Coordinates beside = node;
    beside[a] += lattice_velocity(grid_.dimension(), direction, a);
    if (beside != node && !is_fluid(block_.site(beside))) ++solid_sides;
  }
  return solid_sides == 2;
}

Vector Geometry::normal_at(const Coordinates& solid_node) const {
  const Material material = material_[block_.site(solid_node)];
  if (material == side) return grid_.side_normal(solid_node);
  return grid_.normal(solids_[material - first_solid].shape,
                      grid_.wrap_point(position_of(solid_node)));
}

const Wall& Geometry::wall_at(Index solid_site) const {
  const Material material = material_[solid_site];
  return material == side ? sides_ : solids_[material - first_solid].wall;
}

WallCrossing Geometry::crossing(const Coordinates& fluid_node, int direction) const {
  const Coordinates target = neighbour(grid_.dimension(), fluid_node, direction);
  const Index target_site = block_.site(target);
  const Vector start = position_of(fluid_node);
  const Vector link = difference(position_of(target), start);
  const auto point_at = [&](double fraction) {
    return grid_.wrap_point(moved(start, link, fraction));
  };

  double fraction = material_[target_site] == side ? 0.5 : 1;
  const Wall* wall = &wall_at(target_site);
  const Shape* shape = nullptr;
  for (const Solid& solid : solids_) {
    const auto in_fluid = [&](double t) { return grid_.distance(solid.shape, point_at(t)) > 0; };
    if (in_fluid(fraction)) continue;
    // A halfway wall needs no interpolation, so round-off must not hide one.
    const bool halfway = fraction >= 0.5 && in_fluid(0.5 - 1e-9) && !in_fluid(0.5 + 1e-9);
    fraction = halfway ? 0.5 : bisect(0, fraction, in_fluid, 50);
    wall = &solid.wall;
    shape = &solid.shape;
  }
  const Vector position = point_at(fraction);
  return {fraction, position,
          shape != nullptr ? grid_.normal(*shape, position) : grid_.side_normal(target), wall};
}

}  // namespace meniscus::detail
