#pragma once

#include <functional>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <vector>

// Each solid site next to the fluid takes the pseudopotential of the flat interface, continued into
// the wall at the contact angle. That alone would grow a film from vapour that is a little too
// dense, so it acts only where the pseudopotential varies along the wall, as it does at a contact
// line.

namespace meniscus::detail {

/// One fluid node's part in a solid site's pseudopotential.
struct WettingTerm {
  /// The node's site. `Boundaries` has its place among the wetting sources instead, unless the
  /// depth is 0.
  Index source;
  /// In the value at the point where the wall's normal from the solid site meets the fluid.
  double weight;
  /// In the gradient along the wall there, times that point's distance and the angle's cotangent.
  Array<double, 3> rise;
};

struct WettingSite {
  Index site;
  Index first_term, end_term;
  /// How much deeper in the liquid it lies than that point: the distance times the angle's cosine.
  double depth;
};

/// The terms are summed in log((psi - low) / (high - psi)), which is nearly linear across an
/// interface.
struct WettingRange {
  double low = 0, high = 1;
  /// Its slope across a flat interface, at equal steps from its value in the gas to that in the
  /// liquid.
  static constexpr int steps = 32;
  double gas = 0, liquid = 1;
  Array<double, steps + 1> slopes{};
};

struct WettingStencil {
  std::vector<WettingTerm> terms;
  double depth = 0;
};

/// `interface` is null for a fluid of one phase.
WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface);

/// Whether a solid node is part of a wall one node thick, which takes no contact angle. A node that
/// stands out from a thicker body, as at the pole of a ball, does not count.
bool is_thin_wall(const Geometry& geometry, const Coordinates& solid_node);

/// The terms of a solid site. `site_of` says where a fluid node's pseudopotential is found.
WettingStencil wetting_stencil(const Geometry& geometry, const Coordinates& solid_node,
                               double angle_in_degrees,
                               const std::function<Index(const Coordinates&)>& site_of);

}  // namespace meniscus::detail
