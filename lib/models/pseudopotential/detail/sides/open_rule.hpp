#pragma once

#include <cmath>
#include <meniscus/domain/detail/side_map.hpp>
#include <meniscus/support/detail/portability.hpp>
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
struct OpenRule {
  /// A pressure side lets nothing cross faster, or a brief jet of vapour could end the run.
  static constexpr double highest_speed = 0.2;

  /// Rises smoothly from 0 to 1. `clock` counts the steps that have been completed.
  [[nodiscard]] MENISCUS_INLINE double ramp(double clock) const {
    if (clock >= ramp_steps) return 1;
    const double t = (clock + 0.5) / ramp_steps;
    return t * t * (3 - 2 * t);
  }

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

  bool gives_velocity = false;
  double ramp_steps = 0;
  Array<double, 3> velocity{};

  bool is_liquid = false;
  /// Whether the side always offers its own phase. Otherwise it does so only during backflow.
  bool feeds = false;
  double branch_psi = 1e30;  // at the spinodal
  double least_density = 0, most_density = 1e30;

  PhaseValues start_pressure, pressure, sound_speed;
  /// The reciprocal of the response time, and what is added to it as the density passes from the
  /// densest gas to the liquid. A drop that is faster than its gas would otherwise hit a wall.
  double rate = 0, more_rate_in_drops = 0;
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

/// What all nodes of the open sides share. Every rank has the same.
struct SideControl {
  double clock = 0;
  /// Raises the pressure of the outflow sides while the domain has lost volume.
  double offset = 0;
  /// From 0 to 1, how far the net flow through the outlets of each face is inward.
  Array<double, face_count> backflow{};
};

/// What a node at an open side remembers from step to step.
struct SideNodeMemory {
  static constexpr double unknown = 1e30;

  /// The outward velocity, averaged over the response time.
  double velocity = unknown;
  /// The mass that has entered in the last step, and in all steps.
  double flux = 0, total = 0;
};

/// The part of a run's state that belongs to the open sides of one block.
struct SideMemory {
  struct Node {
    Index key;  // the node's number in the grid, times `face_count`, plus the face
    Index side;
    SideNodeMemory memory;
  };

  SideControl control;
  std::vector<Node> nodes;
};

/// Returns how far a pressure side acts as a porous wall, without slip, given the acceleration of a
/// node by the interaction force across it. A copy is right only if the density does not vary
/// across the side. In an interface that lies along it, the copy would amplify any flow along the
/// side.
MENISCUS_INLINE double grip_of(double acceleration) {
  return lesser(1, 400 * acceleration * acceleration);
}

/// Returns the mass m that a pressure side adds to what a zero gradient would bring in. That also
/// adds m to the normal stress, and the result satisfies the acoustic relation
///
///   outflow - m = rho U + (excess_stress + m) / c.
///
/// A wave that leaves obeys it, and so is not reflected. U relaxes to the actual velocity, which
/// drives the excess stress to 0, as in the outlet of Rudy and Strikwerda (1980).
MENISCUS_INLINE double mass_for_pressure(double outflow, double excess_stress, double mean_outflow,
                                         double sound_speed) {
  return (sound_speed * (outflow - mean_outflow) - excess_stress) / (1 + sound_speed);
}

}  // namespace meniscus::detail
