#pragma once

#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <vector>

// The weights and tables of the contact-angle rule. kinds/contact_angle.hpp states the rule and
// defines the symbols.

namespace meniscus::detail {

/// A fit needs only four sums over its nodes' values v_j: those of w_j v_j, and of w_j v_j times
/// each component of the node's offset.
using StencilSums = Array<double, 4>;

/// Returns the factors with which a node's value enters the sums, for each `StencilNode::basis`.
/// Those of the basis 0 are zero.
std::vector<StencilSums> stencil_basis(int dimension);

/// A fluid node that has a part in the pseudopotential of a solid site.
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

/// Defines the level L = ln((psi - low) / (high - psi)), and tabulates its slope S(L).
struct WettingRange {
  double low = 0, high = 1;
  static constexpr int steps = 32;
  /// The levels of the two bulk phases.
  double gas = 0, liquid = 1;
  /// The slope across a flat interface, at equal steps of the level from the gas to the liquid.
  Array<double, steps + 1> slopes{};
  /// A neutral wall's psi is at least this.
  double floor = 0;
  /// With heat, a bulk phase may lie far outside the range. Its psi then enters the level only
  /// within these bounds, and the excess is continued into the wall as at a neutral one.
  bool keeps_excess = false;
  double least = -1e30, most = 1e30;
};

/// `interface` is null for a fluid of one phase.
WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface);

/// Whether a solid node is part of a wall one node thick, which takes no contact angle and so earns
/// a warning. A single node that stands out from a thicker body, as at the pole of a ball, earns
/// none.
bool is_thin_wall(const Geometry& geometry, const Coordinates& solid_node);

/// Fits a plane to the fluid nodes around a solid node by weighted least squares, and returns the
/// coefficients of that plane's value and gradient at the foot point.
WettingStencil wetting_stencil(const Geometry& geometry, const Coordinates& solid_node);

}  // namespace meniscus::detail
