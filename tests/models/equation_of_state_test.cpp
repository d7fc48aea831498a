#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(EquationOfState, TheCriticalIsothermIsFlatAtTheCriticalDensity) {
  for (const Eos eos : {Eos::van_der_waals, Eos::carnahan_starling, Eos::peng_robinson,
                        Eos::redlich_kwong, Eos::redlich_kwong_soave, Eos::shan_chen}) {
    const detail::EquationOfState isotherm = detail::scaled_fluid({eos, 1.0}).eos;
    const double critical = isotherm.formula().critical_density;
    const double unit = isotherm.pressure(critical) / critical;
    EXPECT_NEAR(isotherm.stiffness(critical) / unit, 0, 1e-9);
    EXPECT_NEAR(
        (isotherm.stiffness(1.0001 * critical) - isotherm.stiffness(0.9999 * critical)) / unit, 0,
        1e-9);
  }
}

TEST(EquationOfState, RedlichKwongAndSoaveFollowTheirFormulas) {
  const double a = 2.0 / 49;
  const double b = 2.0 / 21;
  const auto expect_attraction = [&](Eos eos, const auto& alpha) {
    Fluid fluid{eos, 0.8};
    fluid.scale = 1;
    const detail::EquationOfState isotherm = detail::scaled_fluid(fluid).eos;
    const double t = isotherm.formula().temperature;
    EXPECT_NEAR(isotherm.pressure(5), 5 * t / (1 - 5 * b) - alpha(t) * a * 25 / (1 + 5 * b), 1e-13);
  };
  expect_attraction(Eos::redlich_kwong, [](double t) { return 1 / std::sqrt(t); });
  expect_attraction(Eos::redlich_kwong_soave, [](double /*t*/) {
    return std::pow(1 + (0.480 + 1.574 * 0.344 - 0.176 * 0.344 * 0.344) * (1 - std::sqrt(0.8)), 2);
  });
}

TEST(EquationOfState, ShanChenHasTheExponentialPseudopotential) {
  const detail::EquationOfState isotherm = detail::scaled_fluid({Eos::shan_chen, 0.8}).eos;
  EXPECT_NEAR(isotherm.pseudopotential(2) / isotherm.pseudopotential(0.1),
              (1 - std::exp(-2.0)) / (1 - std::exp(-0.1)), 1e-12);
}

TEST(EquationOfState, AUsersOwnRunsLikeTheBuiltInOne) {
  Problem problem = obstacle_course();
  problem.fluid.eos = Eos::custom;
  problem.fluid.reduced_temperature.reset();
  problem.fluid.scale = 1.0 / 16;
  problem.fluid.isotherm = {
      [](double rho) { return rho * 0.4 / (1 - rho * 2 / 21) - rho * rho * 9 / 49; }, 10.5};
  const Fields built_in = fields_after(obstacle_course(), 101);
  for (const Schedule schedule : tested_schedules()) {
    EXPECT_LT(
        largest_difference(fields_after(problem, 101, {Precision::float64, schedule}), built_in),
        1e-9);
  }
  problem.fluid.isotherm.pressure = [](double rho) { return std::sqrt(5 - rho); };
  EXPECT_TRUE(is_refused(problem, {"isotherm", "finite"}));
}

}  // namespace
}  // namespace meniscus::test
