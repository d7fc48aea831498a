#pragma once

#include <cstdint>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/detail/shape_index.hpp>
#include <vector>

namespace meniscus::detail {

/// The point at which the link from a fluid node to a solid node crosses the surface.
struct WallCrossing {
  double fraction;  // of the link that lies in the fluid, in (0, 1]
  Vector position;
  Vector normal;  // into the fluid
  const Wall* wall;
};

/// Tells which sites of a block are fluid and which are solid. It keeps references to its
/// arguments, and is used only during set-up.
class Geometry {
 public:
  Geometry(const Grid& grid, const Block& block, const Wall& sides,
           const std::vector<Solid>& solids);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Block& block() const { return block_; }

  /// Whether several threads may call the functions below at once, which holds unless a solid is
  /// a user's function.
  [[nodiscard]] bool is_thread_safe() const { return index_.is_thread_safe(); }

  /// A halo site is fluid if the node that it represents is.
  [[nodiscard]] bool is_fluid(Index site) const { return material_[site] == fluid; }
  /// Accepts any node, even one beyond the halo.
  [[nodiscard]] bool is_fluid_node(const Coordinates& node) const;
  /// Whether the link from an owned node is a diagonal with a solid node on either side of it.
  [[nodiscard]] bool is_squeezed(const Coordinates& node, int direction) const;
  /// Returns the normal, into the fluid, of the solid that holds this node. It is zero for a shape
  /// without a normal, such as a mask.
  [[nodiscard]] Vector normal_at(const Coordinates& solid_node) const;
  /// Returns the place in `Problem::solids` of the solid that holds an owned node.
  [[nodiscard]] std::size_t solid_at(Index site) const { return material_[site] - first_solid; }
  [[nodiscard]] const Wall& wall_at(Index solid_site) const;
  [[nodiscard]] WallCrossing crossing(const Coordinates& fluid_node, int direction) const;

  /// Returns the velocity of a moving wall. Throws InputError if it points through the wall.
  [[nodiscard]] Vector wall_velocity(const WallCrossing& crossing) const;

 private:
  using Material = std::uint16_t;
  static constexpr Material fluid = 0;
  static constexpr Material side = 1;
  static constexpr Material first_solid = 2;

  [[nodiscard]] Material material_of(const Coordinates& node) const;

  const Grid& grid_;
  const Block& block_;
  const Wall& sides_;
  const std::vector<Solid>& solids_;
  ShapeIndex index_;
  std::vector<Material> material_;
};

}  // namespace meniscus::detail
