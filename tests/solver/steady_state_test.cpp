#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

Problem narrow_channel() {
  Problem problem = two_phase({48, 1});
  problem.domain.periodic = {false, true};
  problem.initial.regions = {{Phase::liquid, box({11.5, -99}, {35.5, 99})}};
  // Between neutral walls the layer could rest anywhere, so the steady state would not be unique.
  problem.domain.wall.density = 0.43;
  problem.force.body = {0, 1e-5};
  return problem;
}

/// Averages two successive steps to cancel the staggered momentum, which ordinary time steps never
/// damp. See "No slip" in docs/method.md.
Fields mean_of_two_steps(Simulation& simulation) {
  Fields mean = simulation.fields();
  simulation.advance(1);
  const Fields next = simulation.fields();
  for (std::size_t i = 0; i < mean.density.size(); ++i) {
    mean.velocity[i] = detail::scaled(detail::moved(mean.velocity[i], next.velocity[i], 1), 0.5);
  }
  return mean;
}

TEST(SteadyState, AcceleratedAndPlainRunsReachTheSameState) {
  SteadyStateOptions options;
  options.tolerance = 1e-13;
  Simulation accelerated(narrow_channel());
  const double mass = statistics(accelerated).mass;
  const SteadyState fast = run_to_steady_state(accelerated, options);
  options.accelerate = false;
  Simulation plain(narrow_channel());
  const SteadyState slow = run_to_steady_state(plain, options);

  ASSERT_TRUE(fast.converged && slow.converged);
  EXPECT_LT(fast.steps, slow.steps / 5);
  EXPECT_EQ(accelerated.step(), fast.steps);
  EXPECT_NEAR(statistics(accelerated).mass / mass, 1, 1e-12);
  EXPECT_EQ(largest_difference(plain.fields(), fields_after(narrow_channel(), slow.steps)), 0);
  EXPECT_LT(largest_difference(accelerated.fields(), mean_of_two_steps(plain)), 1e-9);
}

// A portable build's node schedule has no fused multiply-adds, and so the most round-off.
TEST(SteadyState, IsFoundAtRestWhateverTheRoundOff) {
  Problem problem = two_phase({240, 1});
  problem.scheme.epsilon = 1;
  problem.fluid.reduced_temperature = 0.65;
  problem.initial.regions = {{Phase::liquid, box({80, -99}, {160, 99})}};
  for (const auto& [precision, lost_mass] :
       {std::pair{Precision::float64, 1e-8}, {Precision::float32, 1e-3}}) {
    Simulation simulation(problem, {precision, Schedule::node});
    const double mass = statistics(simulation).mass;
    EXPECT_TRUE(run_to_steady_state(simulation, {1e-11, 100'000}).converged);
    EXPECT_NEAR(statistics(simulation).mass / mass, 1, lost_mass);
  }
}

TEST(SteadyState, EndsOnPlainSteps) {
  Simulation simulation(narrow_channel());
  std::vector<double> residuals;
  SteadyStateOptions options;
  options.on_interval = [&](const SteadyState& state) {
    residuals.push_back(state.residual);
    return true;
  };
  ASSERT_TRUE(run_to_steady_state(simulation, options).converged);
  // An interval that is within the tolerance is never followed by an extrapolation.
  EXPECT_LE(residuals[residuals.size() - 2], options.tolerance);
  const Fields steady = simulation.fields();
  simulation.advance(20000);
  EXPECT_LT(largest_difference(simulation.fields(), steady), 1e-8);
}

TEST(SteadyState, SurvivesJumpsFromAStateThatStillDrifts) {
  Problem problem = moving_drop();
  problem.fluid.reduced_temperature = 0.55;
  problem.force = {{}, {0, 2e-6}};
  Simulation simulation(problem);
  const double mass = statistics(simulation).mass;
  SteadyStateOptions options;
  options.warm_up = 0;
  options.interval = 20;
  options.max_steps = 4001;
  const SteadyState state = run_to_steady_state(simulation, options);
  EXPECT_FALSE(state.converged);
  EXPECT_EQ(simulation.step(), 4001);
  EXPECT_GT(statistics(simulation).density_min, 0);
  EXPECT_NEAR(statistics(simulation).mass / mass, 1, 1e-12);
}

TEST(SteadyState, AFluidAtRestConverges) {
  Problem problem = narrow_channel();
  problem.force = {};
  Simulation simulation(problem);
  EXPECT_TRUE(run_to_steady_state(simulation).converged);
  for (const Vector& u : mean_of_two_steps(simulation).velocity) EXPECT_NEAR(u[0], 0, 1e-10);
}

TEST(SteadyState, StopsWhenAsked) {
  Simulation simulation(narrow_channel());
  SteadyStateOptions options;
  options.on_interval = [](const SteadyState& state) { return state.steps < 6000; };
  EXPECT_EQ(run_to_steady_state(simulation, options).steps, 6000);
}

}  // namespace
}  // namespace meniscus::test
