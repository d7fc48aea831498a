// The checks of heat that no case file can reach.

#include <meniscus/problem/detail/checked_problem.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

Problem vapour_with_heat() {
  Problem problem = two_phase({12, 16});
  problem.domain.periodic = {true, false};
  problem.sides = {Side{SidePlace::y_min}};
  problem.heat = Heat{};
  return problem;
}

TEST(HeatInput, ValuesMustBeFinite) {
  Problem problem = vapour_with_heat();
  problem.domain.wall.heat_flux = HUGE_VAL;
  EXPECT_TRUE(is_refused(problem, {"the domain's wall", "finite"}));
  problem = vapour_with_heat();
  problem.initial.reduced_temperature = NAN;
  EXPECT_TRUE(is_refused(problem, {"the fill", "above 0"}));
}

TEST(HeatInput, ATemperatureFunctionNeedsHeat) {
  Problem problem = two_phase({12, 16});
  problem.initial.temperature = [](const Vector&) { return 0.8; };
  EXPECT_TRUE(is_refused(problem, {"Initial::temperature", "Problem::heat"}));
}

TEST(HeatInput, ACustomFluidIsRefused) {
  Problem problem = one_phase({8, 8});
  problem.fluid = {Eos::custom};
  problem.fluid.isotherm = {[](double density) { return density / 5; }, 5};
  problem.heat = Heat{};
  EXPECT_TRUE(is_refused(problem, {"custom isotherm", "peng-robinson"}));
}

TEST(HeatInput, ARefusedSideLeavesTheRunAsItWas) {
  Problem problem = vapour_with_heat();
  problem.heat->gas_diffusivity = 0.3;
  Simulation simulation(problem);
  Side side = problem.sides[0];
  const auto set = [&] { simulation.set_side(0, side); };
  side.wall.reduced_temperature = 1.2;
  EXPECT_TRUE(fails_with(set, {"heat.gas_diffusivity", "at most"}));
  side.wall.heat_flux = 1e-3;
  EXPECT_TRUE(fails_with(set, {"both"}));
  EXPECT_FALSE(simulation.problem().sides[0].wall.reduced_temperature);
}

TEST(HeatInput, TheDiffusivityMustSuitTheHottestNodeOfAFunction) {
  Problem problem = vapour_with_heat();
  problem.heat->gas_diffusivity = 0.3;
  problem.initial.temperature = [](const Vector& x) { return x == Vector{5, 7} ? 1.2 : 0.7; };
  EXPECT_TRUE(is_refused(problem, {"heat.gas_diffusivity", "temperature 1.2", "at most"}));
}

TEST(HeatInput, TheAmbientDensityOfAHotStateHasItsPressure) {
  Problem problem = vapour_with_heat();
  const Coexistence saturated = derive_properties(problem.fluid).two_phase->lattice;
  const double hot = heat_properties(problem).density(Phase::gas, saturated.pressure, 0.9).value();
  ASSERT_LT(hot, 0.8 * saturated.gas_density);
  problem.initial.state = [&](const Vector&) { return NodeState{hot, {}, 0.9}; };
  EXPECT_NEAR(detail::CheckedProblem(problem).ambient_density(), saturated.gas_density, 1e-9);
}

}  // namespace
}  // namespace meniscus::test
