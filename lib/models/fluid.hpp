#pragma once

#include <functional>
#include <meniscus/domain/phase.hpp>
#include <optional>

namespace meniscus {

/// Selects how two phases are modelled. docs/models.md tells which to choose.
enum class FluidModel {
  /// One substance, as a liquid and its own vapour, which evaporate and condense.
  pseudopotential,
  /// Two fluids that do not mix, such as water and air. The "gas" may be an oil, and the denser.
  immiscible,
};

/// Selects the equation of state. docs/method.md gives each formula.
enum class Eos {
  van_der_waals,
  carnahan_starling,
  peng_robinson,
  redlich_kwong,
  redlich_kwong_soave,
  shan_chen,  ///< The potential psi = 1 - exp(-rho), where -1 / G acts as the temperature.
  custom,     ///< The user's own pressure function, given in Fluid::isotherm.
};

/// An equation of state that the user supplies: pressure against density, at one temperature.
struct Isotherm {
  /// Returns the pressure at a density, in lattice units. The function must be smooth, must be 0 at
  /// zero density, and may decrease over at most one range of densities (the unstable range between
  /// gas and liquid). It is called only during set-up, where it is tabulated.
  std::function<double(double density)> pressure;
  /// The upper limit of the density, which must be above 0. `pressure` must be finite below this
  /// limit, and the run diverges if a node reaches it.
  double max_density = 0;
};

/// The fluid or the two fluids, in lattice units. The immiscible model takes `tau`, `gas_tau`,
/// `surface_tension`, `interface_width` and the two densities, and nothing else.
struct Fluid {
  /// The equation of state.
  Eos eos = Eos::van_der_waals;
  /// The temperature divided by the critical temperature, T / Tc. Two phases coexist below 1. Give
  /// exactly one of this and `temperature`, or neither if the equation of state is custom.
  std::optional<double> reduced_temperature;
  /// The temperature in lattice units, as an alternative to `reduced_temperature`.
  std::optional<double> temperature;
  /// The relaxation time of the shear stress, which must be above 0.5. The kinematic viscosity is
  /// (tau - 0.5) / 3. If `gas_tau` is given, this is the liquid's.
  double tau = 1;
  /// The attraction parameter of the equation of state. Default: 9/49 for van der Waals, 1 for
  /// Carnahan-Starling, and 2/49 for the others. Shan-Chen and custom fluids do not accept it.
  std::optional<double> a;
  /// The covolume of the equation of state. Default: 4 for Carnahan-Starling, and 2/21 for the
  /// others. Shan-Chen and custom fluids do not accept it.
  std::optional<double> b;
  /// The gas constant R. It must stay 1 for Shan-Chen and custom fluids.
  double gas_constant = 1;
  /// The acentric factor, from -0.4 to 1.5. Only Peng-Robinson and Redlich-Kwong-Soave use it. The
  /// default is that of water.
  double acentric_factor = 0.344;
  /// The factor K_EOS by which the pressure is multiplied. A smaller factor widens the interface.
  /// Default: 1/16 for van der Waals, and 1 for Shan-Chen. For the others it is the factor that
  /// gives an interface 5 nodes wide, but at most 1, and it is 1 if the fluid has only one phase.
  std::optional<double> scale;
  /// The wanted width of a flat interface, from 2 to 200 nodes. The width is the density jump
  /// divided by the steepest density gradient. It determines `scale`, so give at most one of them.
  /// The immiscible model takes 3 to 12 nodes, and 3 by default.
  std::optional<double> interface_width;
  /// The wanted surface tension. It determines Scheme::k1, so give at most one of them.
  /// The immiscible model needs it if both fluids are present.
  std::optional<double> surface_tension;
  /// The user's own equation of state. Give it if, and only if, `eos` is Eos::custom.
  Isotherm isotherm;
  /// The relaxation time of the gas, above 0.5. Between the two coexisting densities, the
  /// relaxation time is then linear in the density. Default: `tau`.
  std::optional<double> gas_tau;
  /// Default: the pseudopotential model, though `from_si` takes the immiscible one unless the
  /// problem has heat, or a parameter that only the pseudopotential model has.
  std::optional<FluidModel> model{};
  /// The densities of the immiscible model. Default: that of the other fluid, or else 1.
  std::optional<double> liquid_density{}, gas_density{};
};

/// The gas and the liquid that are in equilibrium across a flat interface, in lattice units.
struct Coexistence {
  /// The density of the saturated vapour.
  double gas_density = 0;
  /// The density of the saturated liquid.
  double liquid_density = 0;
  /// The saturation pressure, which is the same in both phases.
  double pressure = 0;
};

}  // namespace meniscus
