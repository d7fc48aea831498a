#pragma once

#include <meniscus/domain/domain.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// The nodes of the whole domain, and the periodic boundaries that connect its sides.
class Grid {
 public:
  /// Throws InputError if the size or the shift of the domain is invalid.
  explicit Grid(const Domain& domain);

  [[nodiscard]] int dimension() const { return dimension_; }
  [[nodiscard]] const Coordinates& size() const { return size_; }
  [[nodiscard]] const std::array<bool, 3>& periodic() const { return periodic_; }
  [[nodiscard]] const Coordinates& shift() const { return shift_; }
  [[nodiscard]] Index nodes() const { return size_[0] * size_[1] * size_[2]; }
  /// Returns the global number of a node, counted from 0 with x varying fastest.
  [[nodiscard]] Index number_of(const Coordinates& node) const {
    return node[0] + size_[0] * (node[1] + size_[1] * node[2]);
  }
  [[nodiscard]] Coordinates node_numbered(Index number) const {
    const Index row = number / size_[0];
    return {number % size_[0], row % size_[1], row / size_[1]};
  }
  [[nodiscard]] bool has_walls() const {
    return !periodic_[0] || !periodic_[1] || (dimension_ == 3 && !periodic_[2]);
  }

  /// Returns `count` pseudo-random nodes of the grid. Every rank gets the same ones.
  [[nodiscard]] std::vector<Coordinates> sample_nodes(Index count) const;

  /// Maps coordinates through the periodic boundaries to a node of the grid. The result is empty if
  /// they lie beyond a wall.
  [[nodiscard]] std::optional<Coordinates> wrap(Coordinates node) const;
  /// Maps a point through the periodic boundaries into the domain. A coordinate that lies beyond a
  /// wall is left unchanged.
  [[nodiscard]] Vector wrap_point(Vector point) const;

  /// Returns the periodic image of a point at which the shape's distance function is smallest. If
  /// the shape does not repeat, that is the point itself.
  [[nodiscard]] Vector copy_nearest(const Shape& shape, const Vector& point) const;

  /// Returns the signed distance from a point in the domain to a shape and its periodic images.
  [[nodiscard]] double distance(const Shape& shape, const Vector& point) const;
  [[nodiscard]] bool has_node_in(const Shape& shape) const;
  /// Returns the outward unit normal of a shape, which is the direction of the gradient of
  /// `distance`. The result is zero where that gradient vanishes.
  [[nodiscard]] Vector normal(const Shape& shape, const Vector& point) const;

 private:
  int dimension_;
  Coordinates size_{1, 1, 1};
  std::array<bool, 3> periodic_{};
  Coordinates shift_{};
  bool is_shifted_;
  std::vector<Vector> copies_;  // the translations to the adjacent periodic images of the domain
};

}  // namespace meniscus::detail
