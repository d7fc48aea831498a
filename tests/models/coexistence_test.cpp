#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

Fluid fluid_at(Eos eos, double reduced_temperature) {
  Fluid fluid;
  fluid.eos = eos;
  fluid.reduced_temperature = reduced_temperature;
  return fluid;
}

// The reference values are from the saturation tables published with JAX-LaB. Their densities are
// divided by the critical density.
TEST(Coexistence, MaxwellMatchesPublishedTables) {
  struct Row {
    Eos eos;
    double critical_temperature, critical_density, reduced_temperature, gas, liquid;
  };
  for (const Row& row : {
           Row{Eos::van_der_waals, 4.0 / 7, 3.5, 0.7, 0.128022302, 2.140442549},
           Row{Eos::van_der_waals, 4.0 / 7, 3.5, 0.9, 0.425741638, 1.657270212},
           Row{Eos::carnahan_starling, 0.0943287031, 0.1304438842, 0.7, 0.071250149, 2.745478973},
           Row{Eos::carnahan_starling, 0.0943287031, 0.1304438842, 0.9, 0.348204888, 1.901846474},
           Row{Eos::peng_robinson, 0.0729190372, 2.6573041587, 0.7, 0.020931458, 3.040845143},
           Row{Eos::peng_robinson, 0.0729190372, 2.6573041587, 0.9, 0.218255901, 2.223394197},
       }) {
    const Properties properties = derive_properties(fluid_at(row.eos, row.reduced_temperature));
    const Coexistence maxwell = properties.two_phase.value().maxwell;
    EXPECT_NEAR(properties.critical_temperature, row.critical_temperature, 1e-9);
    EXPECT_NEAR(properties.critical_density, row.critical_density, 1e-9);
    EXPECT_NEAR(maxwell.gas_density / row.critical_density / row.gas, 1, 1e-6);
    EXPECT_NEAR(maxwell.liquid_density / row.critical_density / row.liquid, 1, 1e-6);
  }
}

TEST(Coexistence, MechanicalStabilityMatchesAnIndependentIntegration) {
  for (const auto& [epsilon, temperature, gas, liquid] : {std::array{0.0, 0.72, 0.128668, 7.290507},
                                                          {1.0, 0.65, 0.132302, 7.783305},
                                                          {2.0, 0.54, 0.134256, 8.408299},
                                                          {1.895, 0.5, 0.073112, 8.604582}}) {
    const detail::EquationOfState eos =
        detail::scaled_fluid(fluid_at(Eos::van_der_waals, temperature)).eos;
    const Coexistence phases = mechanical_stability(eos, epsilon).value();
    EXPECT_NEAR(phases.gas_density, gas, 1e-6);
    EXPECT_NEAR(phases.liquid_density, liquid, 1e-6);
  }
}

TEST(FlatInterface, IsWhatASimulationHolds) {
  for (const auto& [epsilon, temperature] : {std::array{0.0, 0.72}, {1.0, 0.65}, {1.895, 0.5}}) {
    Problem problem = two_phase({240, 1});
    problem.scheme.epsilon = epsilon;
    problem.fluid.reduced_temperature = temperature;
    problem.initial.regions = {{Phase::liquid, box({80, -99}, {160, 99})}};
    Simulation simulation(problem);
    const Fields laid = simulation.fields();
    ASSERT_TRUE(run_to_steady_state(simulation).converged);
    EXPECT_LT(largest_difference(simulation.fields(), laid), 1e-6);
    const Coexistence lattice = simulation.properties().two_phase.value().lattice;
    EXPECT_NEAR(simulation.fields().density[0] / lattice.gas_density, 1, 1e-7);
  }
}

TEST(FlatInterface, FitsThePapersEpsilon) {
  const Properties properties = derive_properties(fluid_at(Eos::van_der_waals, 0.5));
  EXPECT_NEAR(properties.scheme.epsilon.value(), 1.895, 5e-4);
}

}  // namespace
}  // namespace meniscus::test
