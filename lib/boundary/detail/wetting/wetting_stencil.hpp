#pragma once

#include <meniscus/domain/detail/geometry.hpp>
#include <vector>

// The weights by which a solid site continues the fluid in front of it. The foot point lies in the
// fluid, at the distance h from the site along the wall's normal.

namespace meniscus::detail {

/// A fit needs only four sums over its nodes' values v_j: those of w_j v_j, and of w_j v_j times
/// each component of the node's offset.
using StencilSums = Array<double, 4>;

/// Returns the factors with which a node's value enters the sums, for each `StencilNode::basis`.
/// Those of the basis 0 are zero.
std::vector<StencilSums> stencil_basis(int dimension);

/// A fluid node that has a part in the value of a solid site.
struct StencilNode {
  Coordinates node;
  std::uint8_t basis;
};

struct WettingStencil {
  std::vector<StencilNode> nodes;
  /// The scalar products of these with the sums are the value at the foot point, and h |cot(theta)|
  /// times the two components of the gradient along the wall.
  Array<StencilSums, 3> coefficients{};
  /// This is d = h cos(theta), and exactly 0 for a neutral wall.
  double depth = 0;
};

/// Whether a solid node is part of a wall one node thick, which takes no contact angle and so earns
/// a warning. A single node that stands out from a thicker body, as at the pole of a ball, earns
/// none.
bool is_thin_wall(const Geometry& geometry, const Coordinates& solid_node);

/// Fits a plane to the fluid nodes around a solid node by weighted least squares, and returns the
/// coefficients of that plane's value and gradient at the foot point.
WettingStencil wetting_stencil(const Geometry& geometry, const Coordinates& solid_node);

}  // namespace meniscus::detail
