#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Viscosity, OfPoiseuilleFlow) {
  for (const double tau : {0.6, 0.8, 1.5}) {
    Problem problem = one_phase({40, 1}, tau);
    problem.domain.periodic = {false, true};
    problem.force.body = {0, 1e-6};
    Simulation simulation(problem);
    ASSERT_TRUE(run_to_steady_state(simulation).converged);
    const auto u = simulation.fields().velocity;
    const double viscosity = (tau - 0.5) / 3;
    EXPECT_NEAR(-1e-6 / (u[9][1] - 2 * u[10][1] + u[11][1]), viscosity, 1e-6 * viscosity);
    // The walls lie half a spacing beyond the outermost nodes, so they are 20.5 and 19.5 from this
    // one.
    EXPECT_NEAR(u[20][1] / (1e-6 / (2 * viscosity) * 20.5 * 19.5), 1, 5e-4);
  }
}

TEST(Viscosity, OfAShearWave) {
  constexpr double k = 2 * detail::pi / 64;
  for (const double tau : {0.55, 0.8, 1.5}) {
    Problem problem = one_phase({3, 64}, tau);
    problem.initial.state = [](const Vector& x) {
      return NodeState{1, {1e-3 * std::sin(k * x[1])}};
    };
    Simulation simulation(problem);
    const auto crest_after = [&](Index steps) {
      simulation.advance(steps);
      const Fields fields = simulation.fields();
      return fields.velocity[fields.index(1, 16)][0];
    };
    const double first = crest_after(100);
    const double viscosity = std::log(first / crest_after(500)) / (k * k * 500);
    EXPECT_NEAR(viscosity / ((tau - 0.5) / 3), 1, 0.01) << tau;
  }
}

TEST(Viscosity, OfAShearWaveAlongABodyDiagonal) {
  constexpr double k = 2 * detail::pi / 128;
  Problem problem = one_phase({128, 1, 1});
  problem.domain.shift = {0, 1, 1};
  // The bulk relaxation rate must have no effect on a shear wave.
  problem.scheme.rates.bulk = 0.9;
  problem.initial.state = [](const Vector& x) {
    return NodeState{1, detail::scaled({1, 1, -2}, 1e-4 * std::sin(k * x[0]))};
  };
  const double first = fields_after(problem, 100).velocity[32][0];
  const double last = fields_after(problem, 600).velocity[32][0];
  EXPECT_NEAR(std::log(first / last) / (3 * k * k * 500), 0.1, 1e-3);
}

}  // namespace
}  // namespace meniscus::test
