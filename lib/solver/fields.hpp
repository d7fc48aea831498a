#pragma once

#include <meniscus/support/vector.hpp>
#include <vector>

namespace meniscus {

/// The density and the velocity in a box of nodes, copied to host memory. The arrays have one entry
/// per node, with x varying fastest. Solid nodes hold zeros.
struct Fields {
  /// The coordinates of the first node of the box within the whole domain.
  Coordinates origin{};
  /// The number of nodes of the box along each axis. size[2] is 1 in two dimensions.
  Coordinates size{};
  /// The density at each node, in lattice units.
  std::vector<double> density;
  /// The velocity at each node, in lattice units. It includes the half-force correction: rho u =
  /// sum of f_i e_i + F / 2.
  std::vector<Vector> velocity;
  /// The reduced temperature at each node. It is empty for a problem without heat.
  std::vector<double> temperature{};
  /// The pressure, and the liquid's fraction from 0 to 1. `set_state` reads them only for the
  /// immiscible model, for which the fraction replaces the density unless it is empty.
  std::vector<double> pressure{}, liquid_fraction{};

  /// Finds a node in the arrays. The node must lie within the box, which is not checked.
  /// @param x The x coordinate of the node within the whole domain.
  /// @param y Its y coordinate.
  /// @param z Its z coordinate, which is 0 in two dimensions.
  /// @return The index of the node in `density` and `velocity`.
  [[nodiscard]] std::size_t index(Index x, Index y, Index z = 0) const {
    return static_cast<std::size_t>(x - origin[0] +
                                    size[0] * (y - origin[1] + size[1] * (z - origin[2])));
  }
  /// Finds the node that an entry of the arrays belongs to. This is the inverse of `index`.
  /// @param index An index into `density` and `velocity`.
  /// @return The coordinates of the node within the whole domain.
  [[nodiscard]] Coordinates node(std::size_t index) const {
    const auto n = static_cast<Index>(index);
    return {origin[0] + n % size[0], origin[1] + n / size[0] % size[1],
            origin[2] + n / size[0] / size[1]};
  }
  /// Tells whether a node is solid.
  /// @param index The index of the node in `density`. It must be in range, which is not checked.
  [[nodiscard]] bool is_solid(std::size_t index) const { return density[index] == 0; }
};

}  // namespace meniscus
