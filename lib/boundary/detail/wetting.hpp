#pragma once

#include <functional>
#include <meniscus/domain/detail/geometry.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <vector>

// A contact angle is imposed by geometry (Ding and Spelt 2007): each solid site next to the fluid
// takes the pseudopotential that continues the fluid's level lines into the wall at that angle. A
// uniform phase has no level lines, so it feels no wall, and no film grows.

namespace meniscus::detail {

/// One fluid node's part in a solid site's pseudopotential.
struct WettingTerm {
  Index site;
  /// In the value at the point where the wall's normal from the solid site meets the fluid.
  double weight;
  /// In the gradient along the wall there, times that point's distance and the angle's cotangent.
  Array<double, 3> rise;
};

struct WettingSite {
  Index site;
  Index first_term, end_term;
  double sign;  // 1 if the liquid wets, -1 if the gas does, 0 if neither
};

/// The terms are summed in log((psi - low) / (high - psi)), which is nearly linear across an
/// interface.
struct WettingRange {
  double low = 0, high = 1;
  /// How much that can change over one spacing.
  double steepest = 0;
};

/// `interface` is null for a fluid of one phase.
WettingRange wetting_range(const EquationOfState& eos, const FlatInterface* interface);

/// The terms of a solid site. `site_of` says where a fluid node's pseudopotential is found.
std::vector<WettingTerm> wetting_terms(const Geometry& geometry, const Coordinates& solid_node,
                                       double angle_in_degrees,
                                       const std::function<Index(const Coordinates&)>& site_of);

}  // namespace meniscus::detail
