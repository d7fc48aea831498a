#pragma once

#include <functional>
#include <meniscus/model/problem.hpp>
#include <meniscus/parallel/job.hpp>
#include <meniscus/solver/fields.hpp>

namespace meniscus::apps {

/// One flag for each node of the whole grid, with x varying fastest.
using NodeSet = std::vector<bool>;

Index count_of(const NodeSet& nodes);

/// Answers questions about the shape of a set of nodes. Every rank holds the whole set.
class NodeGrid {
 public:
  explicit NodeGrid(const Problem& problem);

  [[nodiscard]] Index nodes() const { return size_[0] * size_[1] * size_[2]; }
  [[nodiscard]] std::size_t index(const Coordinates& node) const {
    return static_cast<std::size_t>(node[0] + size_[0] * (node[1] + size_[1] * node[2]));
  }
  [[nodiscard]] Coordinates node(std::size_t index) const;
  [[nodiscard]] Coordinates nearest_node(const Vector& position) const;
  /// Whether any side of the domain is a wall.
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

 private:
  /// Moves to the neighbouring node. Returns false if a side is in the way.
  bool step(Coordinates& node, int axis, int sign) const;
  [[nodiscard]] bool is_wall(int axis, int sign) const {
    return is_wall_[2 * axis + (sign > 0 ? 1 : 0)];
  }
  /// Visits the cluster of its one first node, and returns whether it crosses the domain.
  bool grow(std::vector<std::size_t>& cluster, const NodeSet& members, int axis,
            std::vector<std::int32_t>& places) const;
  [[nodiscard]] float least_along(const std::vector<float>& squares, std::size_t index,
                                  int axis) const;

  int dimension_;
  Coordinates size_{1, 1, 1};
  std::array<bool, 3> periodic_;
  Coordinates shift_;
  std::array<bool, 6> is_wall_{true, true, true, true, true, true};
};

}  // namespace meniscus::apps
