#include <random>
#include <regex>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Simulation, StartsWithExactlyTheGivenState) {
  Problem problem = obstacle_course();
  problem.initial.state = [](const Vector& x) {
    return NodeState{3 + std::sin(x[0] / 5), {0.01 * std::cos(x[1]), -0.02}};
  };
  const Fields fields = Simulation(problem).fields();
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (fields.is_solid(i)) continue;
    const NodeState given = problem.initial.state(detail::position_of(fields.node(i)));
    ASSERT_LT(largest_difference(state_at(fields, i), given), 1e-14);
  }
}

TEST(Simulation, KeepsItsMass) {
  Problem in_a_box = moving_drop();
  in_a_box.domain.periodic = {false, false};
  in_a_box.initial.regions[0].shape = ball({25.3, 28}, 13);
  for (const Problem& problem : {moving_drop(), in_a_box, obstacle_course()}) {
    Simulation simulation(problem);
    const double mass = statistics(simulation).mass;
    simulation.advance(10001);
    EXPECT_NEAR(statistics(simulation).mass / mass, 1, 1e-12);
  }
}

TEST(Simulation, SchedulesAgreeOnRandomGeometry) {
  std::mt19937 random(7);
  const auto between = [&](double low, double high) {
    return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
  };
  for (int trial = 0; trial < 20; ++trial) {
    Problem problem = one_phase({std::lround(between(20, 90)), std::lround(between(20, 90))});
    problem.domain.periodic = {random() % 2 == 0, random() % 2 == 0};
    if (problem.domain.periodic[0] && problem.domain.periodic[1])
      problem.domain.shift[1] = trial - 10;
    problem.force.body = {between(-1e-4, 1e-4), between(-1e-4, 1e-4)};
    for (int i = 0; i < 12; ++i) {
      problem.solids.push_back({ball({between(0, 90), between(0, 90)}, between(0.6, 9)), {}});
    }
    Simulation fused(problem, {Precision::float64, Schedule::fused});
    const double mass = statistics(fused).mass;
    fused.advance(41);
    EXPECT_NEAR(statistics(fused).mass / mass, 1, 1e-14) << trial;
    const Fields by_node = fields_after(problem, 41, {Precision::float64, Schedule::node});
    EXPECT_LT(largest_difference(fused.fields(), by_node), 1e-13) << trial;
  }
}

TEST(Simulation, AForceAddsItsMomentumEveryStep) {
  Simulation simulation(one_phase({9, 5}));
  simulation.set_force({{1e-5, -2e-5}});
  simulation.advance(10);
  const Vector u = simulation.fields().velocity[7];
  // The extra half step comes from the term F/2 in the definition of the velocity.
  EXPECT_NEAR(u[0], 10.5e-5, 1e-15);
  EXPECT_NEAR(u[1], -21e-5, 1e-15);
}

TEST(Simulation, ARefusedForceLeavesTheOldOne) {
  Simulation simulation(obstacle_course());
  Force bad;
  bad.field = [](const Vector&) { return Vector{NAN}; };
  EXPECT_TRUE(fails_with([&] { simulation.set_force(bad); }, {"force.field", "finite"}));
  simulation.advance(5);
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(obstacle_course(), 5)), 0);
}

TEST(Simulation, DivergenceNamesItsFirstStepItsNodeAndAFix) {
  Problem problem = one_phase({70, 50});
  problem.force.field = [](const Vector& x) { return Vector{x[0] == 41 && x[1] == 29 ? 0.7 : 0}; };
  for (const Schedule schedule : tested_schedules()) {
    Simulation simulation(problem, {Precision::float64, schedule});
    std::string message;
    try {
      simulation.advance(100000);
    } catch (const RunError& error) {
      message = error.what();
    }
    std::smatch found;
    ASSERT_TRUE(std::regex_search(
        message, found, std::regex(R"(step (\d+).*node \((\d+), (\d+)\).*lower the force)")))
        << message;
    EXPECT_EQ(std::stol(found[1]), simulation.step());
    EXPECT_NEAR(std::stod(found[2]), 41, 2);
    EXPECT_NEAR(std::stod(found[3]), 29, 2);
    EXPECT_THROW(static_cast<void>(simulation.fields()), RunError);

    Simulation again(problem, {Precision::float64, schedule});
    EXPECT_NO_THROW(again.advance(simulation.step() - 1));
  }
}

TEST(SinglePrecision, FollowsDouble) {
  const Fields exact = fields_after(obstacle_course(), 101);
  for (const Schedule schedule : tested_schedules()) {
    const double error = largest_difference(
        fields_after(obstacle_course(), 101, {Precision::float32, schedule}), exact);
    EXPECT_LT(error, 1e-4);
    EXPECT_GT(error, 1e-8);
  }
}

TEST(SinglePrecision, FollowsDoubleInOurOwnFormsAndBothSchedulesAgree) {
  for (const Problem& course : {obstacle_course(), obstacle_course_3d()}) {
    for (const Problem& problem : in_our_own_forms(course)) {
      const Fields exact = fields_after(problem, 51, {Precision::float64, Schedule::fused});
      const auto error = [&](Precision precision, Schedule schedule) {
        return largest_difference(fields_after(problem, 51, {precision, schedule}), exact);
      };
      EXPECT_LT(error(Precision::float64, Schedule::node), 1e-12);
      EXPECT_LT(error(Precision::float32, Schedule::fused), 1e-4);
      EXPECT_LT(error(Precision::float32, Schedule::node), 1e-4);
    }
  }
}

TEST(SinglePrecision, WarnsOfAForceThatItWouldLose) {
  const auto warns = [](const Force& force, Precision precision) {
    Problem problem = two_phase({8, 8});
    problem.force = force;
    const std::vector<std::string> warnings = Simulation(problem, {precision}).warnings();
    return warnings.size() == 1 && warnings[0].find("round-off") != std::string::npos;
  };
  EXPECT_TRUE(warns({{2e-7}}, Precision::float32));
  EXPECT_TRUE(warns({{}, {0, -1e-7}}, Precision::float32));
  EXPECT_TRUE(warns({{}, {}, {}, [](const Vector&) { return Vector{2e-7}; }}, Precision::float32));
  EXPECT_FALSE(warns({{2e-7}}, Precision::float64));
  EXPECT_FALSE(warns({{1e-4}}, Precision::float32));
  EXPECT_FALSE(warns({}, Precision::float32));
}

}  // namespace
}  // namespace meniscus::test
