#pragma once

#include <meniscus/domain/domain.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// The whole domain's nodes, and how its sides join.
class Grid {
 public:
  /// Throws InputError for a domain that describes no grid.
  explicit Grid(const Domain& domain);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Coordinates& size() const { return size_; }
  [[nodiscard]] const std::array<bool, 3>& periodic() const { return periodic_; }
  [[nodiscard]] const Coordinates& shift() const { return shift_; }
  [[nodiscard]] Index nodes() const { return size_[0] * size_[1] * size_[2]; }
  /// x fastest
  [[nodiscard]] Index number_of(const Coordinates& node) const {
    return node[0] + size_[0] * (node[1] + size_[1] * node[2]);
  }
  [[nodiscard]] bool has_walls() const {
    return !periodic_[0] || !periodic_[1] || (dimension_ == 3 && !periodic_[2]);
  }

  /// Scattered over the grid, and the same on every rank.
  [[nodiscard]] std::vector<Coordinates> sample_nodes(Index count) const;

  /// The node that these coordinates stand for; empty beyond a wall.
  [[nodiscard]] std::optional<Coordinates> wrap(Coordinates node) const;
  /// The same point within the domain; coordinates beyond a wall are kept.
  [[nodiscard]] Vector wrap_point(Vector point) const;

  /// The periodic copy of a point at which a shape's own distance is least.
  [[nodiscard]] Vector copy_nearest(const Shape& shape, const Vector& point) const;

  /// The signed distance from a point within the domain to a shape and its periodic copies.
  [[nodiscard]] double distance(const Shape& shape, const Vector& point) const;
  [[nodiscard]] bool has_node_in(const Shape& shape) const;
  /// The unit vector along which that distance grows; zero where it has no slope.
  [[nodiscard]] Vector normal(const Shape& shape, const Vector& point) const;
  /// The unit vector into the domain from a node beyond its walls.
  [[nodiscard]] Vector side_normal(const Coordinates& node) const;

 private:
  [[nodiscard]] bool has_node_in(const Shape& shape, Coordinates first, Coordinates last) const;

  int dimension_;
  Coordinates size_{1, 1, 1};
  std::array<bool, 3> periodic_{};
  Coordinates shift_{};
  std::vector<Vector> copies_;  // the moves to the neighbouring periodic copies of the domain
};

}  // namespace meniscus::detail
