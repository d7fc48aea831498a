#pragma once

#include <cstdint>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <vector>

namespace meniscus::detail {

/// Where the link from a fluid node to a solid one meets the surface.
struct WallCrossing {
  double fraction;  // of the link that lies in the fluid, in (0, 1]
  Vector position;
  Vector normal;  // into the fluid
  const Wall* wall;
};

/// Which sites of a block are fluid and which solid. Refers to its arguments, so it serves set-up
/// only.
class Geometry {
 public:
  Geometry(const Grid& grid, const Block& block, const Wall& sides,
           const std::vector<Solid>& solids);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Block& block() const { return block_; }

  /// A halo site is what the node that it stands for is.
  [[nodiscard]] bool is_fluid(Index site) const { return material_[site] == fluid; }
  /// For any node, also beyond the halo.
  [[nodiscard]] bool is_fluid_node(const Coordinates& node) const;
  /// Whether the link from an owned node is a diagonal with a solid node on either side of it.
  [[nodiscard]] bool is_squeezed(const Coordinates& node, int direction) const;
  /// Of the solid that holds this node, into the fluid; zero if its shape has none, as a mask has
  /// not.
  [[nodiscard]] Vector normal_at(const Coordinates& solid_node) const;
  /// Among the problem's solids, for an owned solid node.
  [[nodiscard]] std::size_t solid_at(Index site) const { return material_[site] - first_solid; }
  [[nodiscard]] const Wall& wall_at(Index solid_site) const;
  [[nodiscard]] WallCrossing crossing(const Coordinates& fluid_node, int direction) const;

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
  std::vector<Material> material_;
};

}  // namespace meniscus::detail
