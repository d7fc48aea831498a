#pragma once

#include <meniscus/support/vector.hpp>
#include <vector>

namespace meniscus {

/// The state of a box of nodes in host memory, x fastest. Solid nodes hold zeros.
struct Fields {
  /// The first node, and the nodes along each axis; size[2] is 1 in two dimensions.
  Coordinates origin{};
  Coordinates size{};
  std::vector<double> density;
  /// With the half-force correction.
  std::vector<Vector> velocity;

  [[nodiscard]] std::size_t index(Index x, Index y, Index z = 0) const {
    return static_cast<std::size_t>(x - origin[0] +
                                    size[0] * (y - origin[1] + size[1] * (z - origin[2])));
  }
  [[nodiscard]] Coordinates node(std::size_t index) const {
    const auto n = static_cast<Index>(index);
    return {origin[0] + n % size[0], origin[1] + n / size[0] % size[1],
            origin[2] + n / size[0] / size[1]};
  }
  [[nodiscard]] bool is_solid(std::size_t index) const { return density[index] == 0; }
};

}  // namespace meniscus
