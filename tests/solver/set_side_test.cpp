#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

Problem channel() {
  Problem problem = one_phase({40, 12});
  problem.domain.periodic = {false, false, false};
  problem.sides = {inlet(SidePlace::x_min, {0.002, 0}), {SidePlace::x_max, SideType::outflow}};
  return problem;
}

TEST(SetSide, ChangesTheFlowAndKeepsTheMassBalance) {
  Simulation simulation(channel());
  const double mass = statistics(simulation).mass;
  const auto flux_after = [&](const Side& side) {
    simulation.set_side(0, side);
    simulation.advance(4000);
    return side_flows(simulation).back().mass_flux;
  };
  EXPECT_NEAR(flux_after(inlet(SidePlace::x_min, {0.001, 0})), -0.012, 1e-4);
  EXPECT_NEAR(flux_after({SidePlace::x_min, SideType::wall}), 0, 1e-6);
  Side reservoir{SidePlace::x_min, SideType::pressure};
  reservoir.pressure = simulation.properties().pressure(1) + 1e-4;
  EXPECT_NEAR(flux_after(reservoir) / (-1e-4 / 40 * 12 * 12 * 12 / 1.2), 1, 0.02);
  const std::vector<SideFlow> flows = side_flows(simulation);
  EXPECT_NEAR(statistics(simulation).mass - mass, flows[0].mass_in + flows[1].mass_in, 1e-9);
  EXPECT_EQ(simulation.problem().sides[0].type, SideType::pressure);
}

TEST(SetSide, DuringAnAcceleratedSearchKeepsTheMassBalance) {
  Simulation simulation(channel());
  const double mass = statistics(simulation).mass;
  SteadyStateOptions options{1e-14, 1200, 100, true, 5, 0};
  options.on_interval = [&](const SteadyState& state) {
    Side developed = inlet(SidePlace::x_min, {0.002, 0});
    developed.profile = InletProfile::parabolic;
    if (state.steps / 100 == 5) simulation.set_side(0, developed);
    return true;
  };
  run_to_steady_state(simulation, options);
  const std::vector<SideFlow> flows = side_flows(simulation);
  EXPECT_NEAR(statistics(simulation).mass - mass, flows[0].mass_in + flows[1].mass_in, 1e-8);
}

TEST(SetSide, ToTheSameSideChangesNothing) {
  const Problem problem = open_courses(2)[0];
  for (const Index first : {0, 15}) {
    Simulation simulation(problem);
    simulation.advance(first);
    const double torque = solid_loads(simulation)[0].torque[2];
    for (std::size_t i = 0; i < problem.sides.size(); ++i) simulation.set_side(i, problem.sides[i]);
    EXPECT_EQ(solid_loads(simulation)[0].torque[2], torque);
    simulation.advance(60 - first);
    EXPECT_EQ(largest_difference(simulation.fields(), fields_after(problem, 60)), 0);
  }
}

TEST(SetSide, ARefusedSideLeavesTheOldOne) {
  Problem problem = channel();
  problem.solids = {{box({-5, -5}, {3.5, 2.5})}};
  Simulation simulation(problem);
  Side blocked = problem.sides[0];
  blocked.shape = ball({0, 1}, 1);
  EXPECT_TRUE(fails_with([&] { simulation.set_side(0, blocked); }, {"reaches no fluid"}));
  EXPECT_TRUE(fails_with([&] { simulation.set_side(0, problem.sides[1]); }, {"second rule"}));
  EXPECT_TRUE(fails_with([&] { simulation.set_side(2, {}); }, {"index 2", "Problem::sides"}));
  simulation.advance(30);
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(problem, 30)), 0);
}

TEST(OpenSides, ReachTheSameSteadyStateWithAcceleration) {
  Problem problem = channel();
  problem.sides[1].response_steps = 3000;
  SteadyStateOptions options{1e-11, 2'000'000, 200};
  options.warm_up = 1000;
  Simulation accelerated(problem);
  const SteadyState fast = run_to_steady_state(accelerated, options);
  options.accelerate = false;
  Simulation plain(problem);
  const SteadyState slow = run_to_steady_state(plain, options);
  EXPECT_TRUE(fast.converged && slow.converged);
  EXPECT_LT(3 * fast.steps, slow.steps);
  EXPECT_LT(largest_difference(accelerated.fields(), plain.fields()), 1e-8);
  const std::vector<SideFlow> flows = side_flows(accelerated);
  EXPECT_NEAR(statistics(accelerated).mass - 480, flows[0].mass_in + flows[1].mass_in, 1e-7);
}

using OpenCheckpoint = WithScratchFolder;

TEST_F(OpenCheckpoint, ResumesBitForBitWithItsFluxesAndLoads) {
  for (const int dimension : {2, 3}) {
    for (const Problem& problem : open_courses(dimension)) {
      for (const Index stop : {0, 17}) {
        Simulation unbroken(problem);
        unbroken.advance(stop);
        write_checkpoint(unbroken, folder / "a.h5");
        Problem placeholder = problem;
        placeholder.initial = {0.4};
        Simulation resumed(placeholder);
        read_checkpoint(resumed, folder / "a.h5");
        EXPECT_EQ(solid_loads(resumed)[0].force, solid_loads(unbroken)[0].force);
        unbroken.advance(40);
        resumed.advance(40);
        EXPECT_EQ(largest_difference(resumed.fields(), unbroken.fields()), 0);
        EXPECT_EQ(side_flows(resumed)[1].mass_in, side_flows(unbroken)[1].mass_in);
      }
    }
  }
}

TEST_F(OpenCheckpoint, IsRefusedByAProblemWithOtherSides) {
  const auto refuses = [&](const Problem& written, const Problem& reading, const char* key) {
    write_checkpoint(Simulation(written), folder / "a.h5");
    Simulation simulation(reading);
    return fails_with([&] { read_checkpoint(simulation, folder / "a.h5"); },
                      {"another problem", key});
  };
  Problem other = channel();
  other.sides[0].velocity[0] = 0.003;
  EXPECT_TRUE(refuses(channel(), other, "sides[0].velocity"));
  other.sides.clear();
  EXPECT_TRUE(refuses(channel(), other, "sides"));
  EXPECT_TRUE(refuses(other, channel(), "sides"));
  Problem nozzle = channel();
  nozzle.sides[0].shape = ball({0, 5}, 3);
  other = nozzle;
  other.sides[0].shape = ball({0, 6}, 3);
  EXPECT_TRUE(refuses(nozzle, other, "openings"));
}

}  // namespace
}  // namespace meniscus::test
