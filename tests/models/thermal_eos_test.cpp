#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/thermal_eos.hpp>

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

using namespace detail;

class ThermalFluid : public testing::TestWithParam<Eos> {
 protected:
  static EquationOfState isotherm_at(double temperature) {
    Fluid fluid{GetParam(), temperature};
    fluid.gas_constant = 1.3;
    return {formula_of(fluid), 0.2};
  }
};

TEST_P(ThermalFluid, HasThePressureOfEachIsotherm) {
  const ThermalEos eos(isotherm_at(0.8));
  for (const double temperature : {0.6, 0.8, 1.7}) {
    const EquationOfState exact = isotherm_at(temperature);
    for (const double share : {0.01, 0.3, 0.8}) {
      const double density = share * exact.packing_density();
      EXPECT_NEAR(eos.pressure(density, temperature), exact.pressure(density), 1e-13);
    }
  }
}

TEST_P(ThermalFluid, HasTheLatentHeatOfClapeyronsEquation) {
  const auto saturated = [](double t) { return maxwell_construction(isotherm_at(t)); };
  const Coexistence phases = saturated(0.8);
  const double slope = (saturated(0.8001).pressure - saturated(0.7999).pressure) / 0.0002 / 0.2;
  const double expected = 0.8 * slope * (1 / phases.gas_density - 1 / phases.liquid_density);
  EXPECT_NEAR(ThermalEos(isotherm_at(0.8)).latent_heat(phases, 0.8) / expected, 1, 1e-6);
}

TEST_P(ThermalFluid, FindsAPhaseOnlyUpToItsSpinodal) {
  const EquationOfState isotherm = isotherm_at(0.95);
  const ThermalEos eos(isotherm_at(0.8));
  const Spinodals limits = spinodals(isotherm);
  for (const auto& [phase, spinodal] :
       {std::pair{Phase::gas, limits.gas_density}, {Phase::liquid, limits.liquid_density}}) {
    const double density = spinodal * (phase == Phase::gas ? 0.95 : 1.05);
    EXPECT_NEAR(eos.density_of(phase, isotherm.pressure(density), 0.95).value(), density, 1e-10);
    const double beyond = 2 * isotherm.pressure(spinodal) - isotherm.pressure(density);
    EXPECT_FALSE(eos.density_of(phase, beyond, 0.95));
  }
}

INSTANTIATE_TEST_SUITE_P(Every, ThermalFluid,
                         testing::Values(Eos::van_der_waals, Eos::carnahan_starling,
                                         Eos::peng_robinson, Eos::redlich_kwong,
                                         Eos::redlich_kwong_soave));

}  // namespace
}  // namespace meniscus::test
