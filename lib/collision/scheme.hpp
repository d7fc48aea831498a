#pragma once

#include <optional>

namespace meniscus {

/// Selects the third-order source term Q_m that is added to the collision. It controls the
/// coexisting densities and the surface tension. docs/method.md gives the equations.
enum class Source {
  improved,  ///< Huang, Huang and Li (2026). It removes the spurious slip at an interface.
  original,  ///< Huang and Wu (2016), the scheme that the improved one builds on.
  none,      ///< No source term, only the forcing of Guo et al. (2002). epsilon and k1 are 0.
  /// Meniscus's own, for interfaces that move in any direction. It removes their false evaporation,
  /// and is calibrated for the fluid when a run is set up.
  invariant,
};

/// The adjustable relaxation rates of the multiple-relaxation-time (MRT) collision, which are
/// entries of its diagonal matrix S. Each must be above 0 and below 2. The shear rate s_p is not
/// set here, because it is 1 / Fluid::tau. The rates of the conserved moments have no effect.
struct Rates {
  /// The rate s_e of the energy moment, which sets the bulk viscosity. Default: s_p.
  std::optional<double> bulk;
  /// The rate s_q of the third-order (energy flux) moments. Default: the value that satisfies
  /// (1/s_q - 1/2) (1/s_p - 1/2) = 1/12.
  std::optional<double> third_order;
  /// The rate s_epsilon of the fourth-order moments. Default: s_e.
  std::optional<double> fourth_order;
};

/// The numerical parameters of the collision. The defaults suit most problems.
struct Scheme {
  /// The source term that is added to the collision. If the invariant one cannot be calibrated for
  /// the fluid, the improved one takes its place, and a warning names the fix.
  Source source = Source::invariant;
  /// Tunes the coexisting liquid and gas densities. Default: the value for which a flat interface
  /// on the lattice has the densities of the Maxwell construction.
  std::optional<double> epsilon;
  /// Tunes the surface tension, which is proportional to 1 - 6 k1, so a two-phase fluid needs a k1
  /// below 1/6. Do not give it together with Fluid::surface_tension. Default: that of
  /// `kelvin_k1` for the invariant scheme if epsilon is above 0, and otherwise -epsilon / 16.
  std::optional<double> k1;
  /// The relaxation rates other than the shear rate.
  Rates rates;
  /// Sets k1 to 1/6 - epsilon / 4, with which the vapour pressure over a curved interface obeys
  /// Kelvin's law. Do not give it together with `k1` or Fluid::surface_tension.
  bool kelvin_k1 = false;
  /// The immiscible model takes only these two and the third-order rate. The mobility is the
  /// diffusivity with which an interface restores its profile, up to 0.1. Default: 0.05.
  std::optional<double> mobility{};
  /// The constant of Smagorinsky's subgrid viscosity, up to 0.5. Default: none, though `from_si`
  /// gives it to a flow that is too fast for its grid.
  std::optional<double> smagorinsky{};
};

}  // namespace meniscus
