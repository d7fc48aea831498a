#pragma once

#include <functional>
#include <meniscus/parallel/job.hpp>
#include <meniscus/problem/problem.hpp>
#include <meniscus/solver/fields.hpp>

namespace meniscus::apps {

/// One flag for each node of the whole grid, with x varying fastest.
using NodeSet = std::vector<bool>;

Index count_of(const NodeSet& nodes);

/// Answers questions about the shape of a set of nodes. Every rank holds the whole set.
class NodeGrid {
 public:
  /// `closed_links` are those of `WallLinks`.
  explicit NodeGrid(const Problem& problem, std::vector<Index> closed_links = {});

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] Index nodes() const { return size_[0] * size_[1] * size_[2]; }
  [[nodiscard]] std::size_t index(const Coordinates& node) const {
    return static_cast<std::size_t>(node[0] + size_[0] * (node[1] + size_[1] * node[2]));
  }
  [[nodiscard]] Coordinates node(std::size_t index) const;
  [[nodiscard]] Coordinates nearest_node(const Vector& position) const;
  /// Whether any side of the domain is a wall, or a wall passes between two nodes.
  [[nodiscard]] bool has_walls() const;

  /// Collects the fluid nodes of all ranks whose density passes a test. All ranks must call it.
  [[nodiscard]] NodeSet gather(const Job& job, const Fields& own,
                               const std::function<bool(double density)>& belongs) const;

  /// Returns the clusters that cross the domain along an axis. If the axis is periodic, a cluster
  /// must meet its own periodic image. Nodes are connected through their faces only, since the
  /// solver closes the diagonal gaps.
  [[nodiscard]] NodeSet crossing_part(const NodeSet& members, int axis) const;

  /// Whether the pores change far more across a periodic boundary than between any two other
  /// layers.
  [[nodiscard]] bool has_mismatched_ends(const NodeSet& pores, int axis) const;

  /// Returns the volume of some pores over the area of their walls, which is infinite without
  /// walls.
  [[nodiscard]] double hydraulic_radius(const NodeSet& some, const NodeSet& pores) const;

  /// Returns the distance from each node to the nearest solid node, counting the domain's walls.
  [[nodiscard]] std::vector<float> wall_distances(const NodeSet& pores) const;
  /// Returns the pores that are at least `width` nodes wide along every axis, which must be odd.
  [[nodiscard]] NodeSet wide_part(const NodeSet& pores, int width) const;

  /// Returns the next of some nodes along an axis, unless a side or a thin wall is in the way.
  [[nodiscard]] std::optional<std::size_t> next_of(const NodeSet& members, const Coordinates& node,
                                                   int axis, int sign) const;

 private:
  /// Moves to the neighbouring node. Returns false if a side is in the way.
  bool step(Coordinates& node, int axis, int sign) const;
  /// Whether a node lies at a side that is not periodic, in this direction.
  [[nodiscard]] bool is_at_side(Coordinates node, int axis, int sign) const {
    return !step(node, axis, sign);
  }
  /// Whether a wall, or a node that is none of the members, follows a node in this direction.
  [[nodiscard]] bool is_bounded(const NodeSet& members, const Coordinates& node, int axis,
                                int sign) const;
  [[nodiscard]] bool is_wall(int axis, int sign) const {
    return is_wall_[2 * axis + (sign > 0 ? 1 : 0)];
  }
  /// Visits the cluster of its one first node, and returns whether it crosses the domain.
  bool grow(std::vector<std::size_t>& cluster, const NodeSet& members, int axis,
            std::vector<std::int32_t>& places) const;
  [[nodiscard]] float least_along(const NodeSet& pores, const std::vector<float>& squares,
                                  std::size_t index, int axis) const;

  int dimension_;
  Coordinates size_{1, 1, 1};
  std::array<bool, 3> periodic_;
  Coordinates shift_;
  std::vector<Index> closed_links_;
  std::array<bool, 6> is_wall_{true, true, true, true, true, true};
};

}  // namespace meniscus::apps
