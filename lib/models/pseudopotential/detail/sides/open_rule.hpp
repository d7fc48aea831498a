#pragma once

#include <cmath>
#include <meniscus/boundary/detail/sides/side_state.hpp>
#include <vector>

// The equations of an open side at one node, on plain values. They are Meniscus's own, apart from
// what the comments credit. docs/sides-method.md explains them.

namespace meniscus::detail {

/// A quantity that has one value in each phase.
struct PhaseValues {
  [[nodiscard]] MENISCUS_INLINE double at(double liquid_share) const {
    return gas + liquid_share * (liquid - gas);
  }
  double gas = 0, liquid = 0;
};

/// What the open sides need to know of the fluid. The defaults describe a fluid of one phase, which
/// counts as a gas.
struct OpenFluid {
  /// Returns 0 for saturated gas, 1 for the liquid, and a linear blend between them.
  [[nodiscard]] MENISCUS_INLINE double liquid_share(double density) const {
    return lesser(1.0, greater(0.0, (density - gas_density) * per_density_gap));
  }

  /// Returns the density that turns a mass flux into a volume flux. A bulk phase counts as
  /// incompressible, or the pressure drop along a channel would look like a steady loss of volume.
  [[nodiscard]] MENISCUS_INLINE double nominal_density(double density) const {
    if (density < densest_gas) return gas_density;
    return density < liquid_spinodal ? density : liquid_density;
  }

  /// Extrapolates psi to the next node. The step shrinks in proportion to the distance from the
  /// bulk phase ahead, as in the tail of an interface, so it never overshoots that phase.
  [[nodiscard]] MENISCUS_INLINE double continued(double inner_psi, double psi) const {
    const double step = psi - inner_psi;
    const double room = step > 0 ? liquid_psi - psi : psi - gas_psi;
    return room > 0 ? psi + step * room / (room + std::fabs(step)) : psi;
  }

  /// The stress at the last node is exact for a developed flow, but lets vortices grow if the cell
  /// Reynolds number is high. This is the weight of the copied populations in it, which damp them.
  [[nodiscard]] MENISCUS_INLINE double share_of_copy(double speed, double share_of_liquid) const {
    return lesser(1, greater(0, (std::fabs(speed) * per_viscosity.at(share_of_liquid) - 3) / 2));
  }

  PhaseValues per_viscosity;
  double gas_density = 1, liquid_density = 1;
  double densest_gas = 1e30;
  double liquid_spinodal = 0, per_density_gap = 0;
  double gas_psi = 0, liquid_psi = 1e30;
  /// The change of psi from node to node in the middle of a flat interface.
  double psi_step = 0;
  double k1 = 0;
};

/// The condition on one open side.
struct OpenRule : SideDrive {
  /// Returns the density of the fluid that crosses a velocity side at the inward speed `speed`. It
  /// is the node's own, unless that is not of the phase that enters. Liquid that enters a vapour is
  /// throttled, so that it does not give the node more than the speed 0.1.
  [[nodiscard]] MENISCUS_INLINE double crossing_density(double density, double speed) const {
    if (speed <= 0) return density;
    const double of_phase = lesser(greater(density, least_density), most_density);
    return of_phase * speed < 0.1 * density ? of_phase
                                            : lesser(of_phase, density * greater(1.0, 0.1 / speed));
  }

  /// A pressure side that is to feed liquid into a vapour first wets its nodes as a slow velocity
  /// side. Its own rule would draw in a supersonic stream of vapour instead.
  [[nodiscard]] MENISCUS_INLINE bool is_priming(double liquid_share) const {
    return feeds && is_liquid && liquid_share < 0.5;
  }

  /// Moves psi by up to one node's step towards the branch of the phase that enters. A value on
  /// that branch stays, so a uniform phase feels no force.
  [[nodiscard]] MENISCUS_INLINE double towards_own_phase(double psi, double step) const {
    if (is_liquid) return greater(psi, lesser(branch_psi, psi + lesser(step, psi / 2)));
    return lesser(psi, greater(branch_psi, psi - step));
  }

  /// Whether the side always offers its own phase. Otherwise it does so only during backflow.
  bool feeds = false;
  double branch_psi = 1e30;  // at the spinodal
  double least_density = 0, most_density = 1e30;

  PhaseValues start_pressure, pressure, sound_speed;
  /// What is added to the rate as the density passes from the densest gas to the liquid. A drop
  /// that is faster than its gas would otherwise hit a wall.
  double more_rate_in_drops = 0;
  /// The pressure per unit of `SideControl::offset`, which is 0 unless the pressure floats.
  PhaseValues impedance;
};

/// The conditions on all open sides, with every default resolved.
struct OpenRules {
  /// One for each of the problem's sides, whether it is open or not.
  std::vector<OpenRule> sides;
  OpenFluid fluid;
  struct Feedback {
    /// Whether the fluxes must be summed over all ranks in each step, as two phases need.
    bool is_needed = false;
    /// Both act on `SideControl::offset`: per unit of lost volume, and as its rate of decay.
    double stiffness = 0, decay = 0;
    /// The reciprocal of the inward mass flux at which a face is in full backflow.
    double per_full_backflow = 0;
  } feedback;
};

/// Returns how far a pressure side acts as a porous wall, without slip, given the acceleration of a
/// node by the interaction force across it. A copy is right only if the density does not vary
/// across the side. In an interface that lies along it, the copy would amplify any flow along the
/// side.
MENISCUS_INLINE double grip_of(double acceleration) {
  return lesser(1, 400 * acceleration * acceleration);
}

}  // namespace meniscus::detail
