#pragma once

#include <functional>
#include <optional>

namespace meniscus {

enum class Eos {
  van_der_waals,
  carnahan_starling,
  peng_robinson,
  redlich_kwong,
  redlich_kwong_soave,
  shan_chen,  ///< psi = 1 - exp(-rho), with the temperature standing for -1 / G
  custom,     ///< Fluid::isotherm
};

/// A user's own equation of state, at one temperature.
struct Isotherm {
  /// Smooth, 0 at the density 0, and with at most one falling part. It is called during set-up
  /// only.
  std::function<double(double density)> pressure;
  /// The function must be finite below this density, which no node may reach.
  double max_density = 0;
};

/// The fluid: its equation of state, temperature and viscosity, in lattice units.
struct Fluid {
  Eos eos = Eos::van_der_waals;
  /// T / Tc. Give this or `temperature`, unless the equation of state is custom.
  std::optional<double> reduced_temperature;
  std::optional<double> temperature;
  /// The relaxation time of the shear stress, above 0.5. The viscosity is (tau - 0.5) / 3.
  double tau = 1;
  /// Attraction and covolume. Default: 9/49 and 2/21 (van der Waals), 1 and 4 (Carnahan-Starling),
  /// or 2/49 and 2/21.
  std::optional<double> a;
  std::optional<double> b;
  double gas_constant = 1;
  /// For Peng-Robinson and Soave. The default is water's.
  double acentric_factor = 0.344;
  /// The factor on the pressure, K_EOS. A smaller one widens the interface. Default: 1/16 for van
  /// der Waals, 1 for Shan-Chen, else what gives an interface 5 nodes wide or more.
  std::optional<double> scale;
  /// In nodes; it sets `scale`.
  std::optional<double> interface_width;
  /// It sets Scheme::k1.
  std::optional<double> surface_tension;
  Isotherm isotherm;
};

/// Two phases in equilibrium over a flat interface.
struct Coexistence {
  double gas_density = 0;
  double liquid_density = 0;
  double pressure = 0;
};

}  // namespace meniscus
