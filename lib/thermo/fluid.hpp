#pragma once

#include <optional>

namespace meniscus {

enum class Eos { van_der_waals, carnahan_starling };

/// The fluid: its equation of state, temperature and viscosity, in lattice units.
struct Fluid {
  Eos eos = Eos::van_der_waals;
  /// T / Tc. Give this or `temperature`.
  std::optional<double> reduced_temperature;
  std::optional<double> temperature;
  /// The relaxation time of the shear stress, above 0.5. The viscosity is (tau - 0.5) / 3.
  double tau = 1;
  /// Attraction and covolume. Default: 9/49 and 2/21 (van der Waals), 1 and 4 (Carnahan-Starling).
  std::optional<double> a;
  std::optional<double> b;
  double gas_constant = 1;
  /// The factor on the pressure, K_EOS. A smaller one widens the interface. Default: 1/16 for van
  /// der Waals, else 1.
  std::optional<double> scale;
};

/// Two phases in equilibrium over a flat interface.
struct Coexistence {
  double gas_density = 0;
  double liquid_density = 0;
  double pressure = 0;
};

}  // namespace meniscus
