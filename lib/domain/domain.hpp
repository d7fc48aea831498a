#pragma once

#include <array>
#include <functional>
#include <meniscus/domain/shape.hpp>
#include <optional>
#include <vector>

namespace meniscus {

/// How a solid surface acts on the fluid. The fluid never slips on it.
struct Wall {
  /// In degrees through the liquid, from 10 to 170. Default: 90.
  std::optional<double> contact_angle;
  /// In place of an angle, the paper's constant virtual density: the nearer the liquid's, the
  /// better the liquid wets.
  std::optional<double> density;
  /// The velocity of the surface at a position within the domain, along the surface. Default: at
  /// rest.
  std::function<Vector(const Vector&)> velocity;
};

struct Solid {
  Shape shape;
  Wall wall;
};

/// The grid. Node (i, j) sits at (i, j); a side that is not periodic has a wall half a spacing
/// outside its last node.
struct Domain {
  /// The number of nodes along each axis. Two entries choose the lattice D2Q9, and three D3Q19.
  std::vector<Index> size;
  std::array<bool, 3> periodic{true, true, true};
  /// What leaves through the upper side of y comes back moved by shift[1] nodes along x, and
  /// likewise for z. One row can so stand for a flow that is uniform along a diagonal. x must be
  /// periodic.
  Coordinates shift{};
  /// The sides that are not periodic.
  Wall wall;
};

}  // namespace meniscus
