#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/domain/side.hpp>
#include <vector>

namespace meniscus::detail {

/// A face is a `SidePlace` as a number: twice the axis, plus 1 for the upper end.
constexpr int face_count = 6;
constexpr int face_of(SidePlace place) { return static_cast<int>(place); }
constexpr int axis_of(SidePlace place) { return face_of(place) / 2; }
/// Returns +1 or -1, the direction along the axis that leads from a side into the domain.
constexpr int inward_sign(SidePlace place) { return face_of(place) % 2 == 0 ? 1 : -1; }

constexpr bool is_open(SideType type) {
  return type != SideType::wall && type != SideType::symmetry;
}

/// Tells which condition holds at each point of the domain's sides, and what lies beyond them.
/// Beyond a side that is not a wall lies the mirror image of the domain, with its solids. The map
/// keeps references to its arguments.
class SideMap {
 public:
  /// Stands for the domain's wall in the place of an index into the sides.
  static constexpr int unlisted = -1;

  /// What a node stands for, which may lie beyond any number of sides.
  struct Image {
    /// The node of the grid, after reflections and periodic boundaries.
    Coordinates node;
    /// The same before the periodic boundaries, and so near the node that was asked for.
    Coordinates reflected;
    /// The first wall and the first open side that the node lies beyond.
    std::optional<int> wall, open;
    Vector wall_normal{};
    /// One bit for each axis along which the node was reflected, by any side or by a symmetry side.
    unsigned mirrored_axes = 0, symmetric_axes = 0;
  };

  SideMap(const Grid& grid, const Wall& domain_wall, const std::vector<Side>& sides);

  [[nodiscard]] const std::vector<Side>& sides() const { return sides_; }
  [[nodiscard]] SideType type_of(int side) const {
    return side == unlisted ? SideType::wall : sides_[side].type;
  }
  /// Returns a wall with the defaults that it takes from the domain's.
  [[nodiscard]] const Wall& wall_of(int side) const { return walls_[side + 1]; }

  /// Returns the side whose condition holds beyond a node of the grid, in the direction of a face.
  [[nodiscard]] int side_at(int face, const Coordinates& node) const;
  /// Returns the nodes beyond which a side's condition holds.
  [[nodiscard]] std::vector<Coordinates> nodes_of(int side) const;
  [[nodiscard]] Image image_of(const Coordinates& node) const;
  /// Maps a point into the domain, by reflections and through the periodic boundaries.
  [[nodiscard]] Vector image_of_point(Vector point) const;

 private:
  const Grid& grid_;
  const std::vector<Side>& sides_;
  std::vector<Wall> walls_;  // the domain's, and then one for each side
  std::array<int, face_count> whole_sides_{};
  /// The side at each node of a face, if any side has a shape there.
  std::array<std::vector<int>, face_count> patches_;
};

/// Returns a side's wall, with the defaults that it takes from the domain's.
Wall wall_with_defaults(const Side& side, const Wall& domain_wall);

/// Returns the nodes next to a side that its shape covers, or all if it has none, in the order of
/// their numbers. The time for a built-in shape does not grow with the face.
std::vector<Coordinates> nodes_covered_by(const Side& side, const Grid& grid);

/// Negates the components of the axes whose bits are set.
inline Vector mirrored(Vector vector, unsigned axes) {
  for (unsigned a = 0; a < 3; ++a) {
    if ((axes >> a & 1U) != 0) vector[a] = -vector[a];
  }
  return vector;
}

}  // namespace meniscus::detail
