#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <meniscus/analysis/boundary_flows.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail::studies {

/// One flag for each node of the whole grid, by the node's number.
using NodeSet = std::vector<bool>;

double count_of(const NodeSet& nodes);

/// Collects the fluid nodes of all ranks, or those that pass a test, by their index in the fields.
NodeSet fluid_nodes(const Simulation& simulation,
                    const std::function<bool(const Fields&, std::size_t)>& belongs = {});

/// Answers questions about the shape of sets of fluid nodes. Nodes are connected through their
/// faces only, since the solver closes the diagonal gaps. Every rank holds the whole of each set.
class PoreSpace {
 public:
  explicit PoreSpace(const Simulation& simulation);

  /// Whether any side of the domain is a wall, or a wall passes between two nodes.
  [[nodiscard]] bool has_walls() const;
  /// Returns the next of some nodes along an axis, unless a side or a thin wall is in the way.
  [[nodiscard]] std::optional<Index> next_of(const NodeSet& members, const Coordinates& node,
                                             int axis, int sign) const;
  /// Calls `visit(nodes, crosses)` for each connected region. To cross the domain along a periodic
  /// axis, a region must meet its own periodic image. Without an axis, none crosses.
  void for_each_region(const NodeSet& members, std::optional<int> axis,
                       const std::function<void(const std::vector<Index>&, bool)>& visit) const;
  /// Returns the regions that cross the domain.
  [[nodiscard]] NodeSet crossing_part(const NodeSet& members, int axis) const;
  /// Returns the pores that are at least `width` nodes wide along every axis, which must be odd.
  [[nodiscard]] NodeSet wide_part(const NodeSet& pores, int width) const;

  /// Whether the pores change far more across a periodic side than between any two other layers.
  [[nodiscard]] bool has_mismatched_ends(const NodeSet& pores, int axis) const;
  /// Returns the volume of some pores over the area of their walls, which may be infinite.
  [[nodiscard]] double hydraulic_radius(const NodeSet& some, const NodeSet& pores) const;
  /// Returns the distance from each node to the nearest node that is solid or lies beyond a wall.
  [[nodiscard]] std::vector<float> wall_distances(const NodeSet& pores) const;

  Grid grid;
  WallLinks walls;

 private:
  /// Returns the neighbouring node, unless a side is in the way.
  [[nodiscard]] std::optional<Coordinates> step(Coordinates node, int axis, int sign) const;
  /// Whether a wall, or a node that is none of the members, follows a node in this direction.
  [[nodiscard]] bool is_bounded(const NodeSet& members, const Coordinates& node, int axis,
                                int sign) const;

  std::array<bool, face_count> is_wall_{true, true, true, true, true, true};
};

}  // namespace meniscus::detail::studies
