#pragma once

#include <cstdint>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/domain/detail/bodies.hpp>
#include <meniscus/domain/detail/shape_index.hpp>
#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/domain/detail/thin_walls.hpp>
#include <vector>

namespace meniscus::detail {

/// The point at which the link from a fluid node to a solid node crosses the surface.
struct WallCrossing {
  double fraction;  // of the link that lies in the fluid, in (0, 1]
  Vector position;
  Vector normal;  // into the fluid
  const Wall* wall;
  /// If the link crosses a symmetry side, the position and the normal are those of the mirror
  /// image.
  unsigned symmetric_axes;
  /// The domain's wall is surface 0. The problem's sides follow it, and then its solids.
  int surface;
};

/// The fluid nodes that a block owns, and the number of runs along x that they form.
struct FluidCount {
  Index nodes = 0, runs = 0;
};

/// Tells which sites of a block are fluid and which are solid. It keeps references to its
/// arguments, and is used only during set-up.
class Geometry {
 public:
  Geometry(const Grid& grid, const Block& block, const Wall& domain_wall,
           const std::vector<Solid>& solids, const std::vector<Side>& sides,
           bool has_thin_walls = true);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Block& block() const { return block_; }
  [[nodiscard]] const SideMap& sides() const { return sides_; }

  /// Whether several threads may call the functions below at once, which holds unless a shape is
  /// a user's function.
  [[nodiscard]] bool is_thread_safe() const { return index_.is_thread_safe(); }

  /// A halo site is fluid if the node that it represents is; see `SideMap::image_of`.
  [[nodiscard]] bool is_fluid(Index site) const { return material_[site] == fluid; }
  [[nodiscard]] FluidCount count_fluid() const;
  /// Accepts any node, even one beyond the halo.
  [[nodiscard]] bool is_fluid_node(const Coordinates& node) const;
  /// Returns the number of the solid that holds any node.
  [[nodiscard]] std::optional<int> solid_holding(const Coordinates& node) const;
  [[nodiscard]] const std::vector<Solid>& solids() const { return solids_; }
  [[nodiscard]] const std::vector<int>& solids_near(const Vector& point) const {
    return index_.near(point);
  }

  /// Returns the surface that closes the link from an owned fluid node to another fluid node. A
  /// link along an axis is closed if a solid cuts it, and a diagonal if both ways along the axes
  /// are barred. Both ends get the same result.
  [[nodiscard]] std::optional<int> closing_surface(const Coordinates& node, int direction) const;
  /// Is false for an owned node if no solid cuts a link near enough to close one of its own.
  [[nodiscard]] bool is_near_cut(Index site) const {
    return !near_cuts_.empty() && near_cuts_[site];
  }
  /// Is false if walls that pass between two nodes are to be left out.
  [[nodiscard]] bool has_thin_walls() const { return has_thin_walls_; }
  [[nodiscard]] bool may_cut_links(int solid) const { return reaches_[solid] > 0; }
  [[nodiscard]] const CutLinks& cut_links() const { return cut_links_; }
  /// Returns where a closed link along an axis meets its solid.
  [[nodiscard]] WallCrossing thin_crossing(const Coordinates& node, int direction) const;
  /// Returns the normal, into the fluid, of the solid that holds this node. It is zero for a shape
  /// without a normal, such as a mask.
  [[nodiscard]] Vector normal_at(const Coordinates& solid_node) const;
  /// Returns the place in `Problem::solids` of the solid that holds an owned node.
  [[nodiscard]] std::size_t solid_at(Index site) const { return material_[site] - first_solid_; }
  [[nodiscard]] const Wall& wall_at(Index solid_site) const;
  [[nodiscard]] WallCrossing crossing(const Coordinates& fluid_node, int direction) const;
  /// Estimates the fraction of the link from a fluid node to the next that lies before a solid. It
  /// accepts any nodes, and gives 1/2 if the second is in no solid.
  [[nodiscard]] double fraction_to_solid(const Coordinates& node, const Coordinates& next) const;

  [[nodiscard]] std::size_t surface_count() const { return first_solid_ - 1 + solids_.size(); }
  [[nodiscard]] bool has_bodies() const { return !bodies_.empty(); }
  /// Returns the place in `bodies_of` of a surface that has a name.
  [[nodiscard]] std::optional<int> body_of(int surface) const {
    return body_of_material_[surface + 1];
  }
  /// Returns by how much the distance to a surface differs between two nodes. For a side it is 0.
  [[nodiscard]] double rise_of(int surface, const Coordinates& from, const Coordinates& to) const;
  /// Returns the position of a node relative to the centre of a body's torque.
  [[nodiscard]] Vector arm_of(int body, const Coordinates& node) const;

  /// Returns the velocity of a moving wall. Throws InputError if it points through the wall.
  [[nodiscard]] Vector wall_velocity(const WallCrossing& crossing) const;

 private:
  using Material = std::uint16_t;
  static constexpr Material fluid = 0;
  /// The domain's wall comes just before the listed sides, and the solids follow them.
  static constexpr Material first_side = 2;

  /// `is_near` is set for a fluid node that is within a solid's `cutting_reach`.
  [[nodiscard]] Material material_of(const Coordinates& node, bool* is_near = nullptr) const;
  /// Returns the solid that cuts a link along an axis between two fluid nodes, or else `fluid`.
  [[nodiscard]] Material cut_between(const Coordinates& one, const Coordinates& other,
                                     int axis) const;
  void mark_nodes_near_cuts();
  [[nodiscard]] bool is_side(Material material) const { return material < first_solid_; }
  [[nodiscard]] const Wall& wall_of(Material material) const;

  const Grid& grid_;
  const Block& block_;
  SideMap sides_;
  const std::vector<Solid>& solids_;
  std::size_t first_solid_;
  ShapeIndex index_;
  std::vector<Body> bodies_;
  std::vector<std::optional<int>> body_of_material_;
  std::vector<Material> material_;
  bool has_thin_walls_;
  std::vector<double> reaches_;  // of each solid
  CutLinks cut_links_;
  std::vector<bool> near_cuts_;
};

}  // namespace meniscus::detail
