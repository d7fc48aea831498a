#include <random>

#include "support/heat.hpp"
#include "support/scratch.hpp"
#include "support/source_files.hpp"

namespace meniscus::test {
namespace {

class Checkpoint : public WithScratchFolder {
 protected:
  [[nodiscard]] std::filesystem::path file() const { return folder / "checkpoint.h5"; }

  void save_after(const Problem& problem, Index steps, const Execution& execution = {}) const {
    Simulation simulation(problem, execution);
    simulation.advance(steps);
    write_checkpoint(simulation, file(), "notes \u00e9");
  }

  [[nodiscard]] testing::AssertionResult refuses(const Problem& problem,
                                                 const std::vector<std::string>& parts,
                                                 const Execution& execution = {}) const {
    Simulation simulation(problem, execution);
    return fails_with([&] { read_checkpoint(simulation, file()); }, parts);
  }
};

TEST_F(Checkpoint, AResumedRunEqualsAnUnbrokenOneBitForBit) {
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    for (const Schedule schedule : tested_schedules()) {
      const Fields unbroken = fields_after(obstacle_course(), 301, {precision, schedule});
      for (const Index stop : {0, 100, 101}) {
        save_after(obstacle_course(), stop, {precision, schedule});
        Simulation resumed(obstacle_course(), {precision, schedule});
        read_checkpoint(resumed, file());
        ASSERT_EQ(resumed.step(), stop);
        resumed.advance(301 - stop);
        EXPECT_EQ(largest_difference(resumed.fields(), unbroken), 0) << stop;
      }
    }
  }
  EXPECT_EQ(checkpoint_notes(file()), "notes \u00e9");
}

TEST_F(Checkpoint, ResumesOnTheOtherSchedule) {
  save_after(obstacle_course(), 51, {Precision::float64, Schedule::fused});
  Simulation resumed(obstacle_course(), {Precision::float64, Schedule::node});
  read_checkpoint(resumed, file());
  resumed.advance(50);
  EXPECT_LT(largest_difference(resumed.fields(), fields_after(obstacle_course(), 101)), 1e-12);
}

TEST_F(Checkpoint, ResumesBitForBitInThreeDimensions) {
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    save_after(obstacle_course_3d(), 11, {precision});
    Simulation resumed(obstacle_course_3d(), {precision});
    read_checkpoint(resumed, file());
    resumed.advance(20);
    EXPECT_EQ(
        largest_difference(resumed.fields(), fields_after(obstacle_course_3d(), 31, {precision})),
        0);
  }
}

TEST_F(Checkpoint, ResumesBitForBitInOurOwnFormsAndInNoOther) {
  const std::vector<Problem> forms = in_our_own_forms(obstacle_course());
  for (const Problem& problem : forms) {
    save_after(problem, 21);
    Simulation resumed(problem);
    read_checkpoint(resumed, file());
    resumed.advance(20);
    EXPECT_EQ(largest_difference(resumed.fields(), fields_after(problem, 41)), 0);
    EXPECT_TRUE(refuses(obstacle_course(), {"another problem"}));
  }
  save_after(forms[0], 1);
  EXPECT_TRUE(refuses(forms[2], {"fluid.gas_tau"}));
}

TEST_F(Checkpoint, ResumesBitForBitWhereLinksAreClosed) {
  save_after(among_specks(2), 21);
  Simulation resumed(among_specks(2));
  read_checkpoint(resumed, file());
  resumed.advance(20);
  EXPECT_EQ(largest_difference(resumed.fields(), fields_after(among_specks(2), 41)), 0);
}

TEST_F(Checkpoint, OfAnotherProblemIsRefusedWithTheDifference) {
  save_after(obstacle_course(), 3);
  const std::vector<std::pair<std::string, std::function<void(Problem&)>>> changes{
      {"domain.size[1] is 53, and this run's is 54", [](Problem& p) { p.domain.size[1] = 54; }},
      {"fluid.tau", [](Problem& p) { p.fluid.tau = 0.9; }},
      {"scheme.source", [](Problem& p) { p.scheme.source = Source::original; }},
      {"force.gravity", [](Problem& p) { p.force.gravity = {}; }},
      {"solids[1]", [](Problem& p) { p.solids[1].wall.density = 0.5; }},
      {"solid_nodes",
       [](Problem& p) {
         p.solids[1].shape = box({9, 15}, {21.4, 19});
       }},
      {"wall_positions",
       [](Problem& p) {
         p.solids[1].shape = box({8, 15}, {20.3, 19});
       }},
      {"force_field",
       [](Problem& p) { p.force.field = [](const Vector&) { return Vector{1e-7}; }; }}};
  for (const auto& [part, change] : changes) {
    Problem problem = obstacle_course();
    change(problem);
    EXPECT_TRUE(refuses(problem, {"another problem", part}));
  }
  EXPECT_TRUE(refuses(obstacle_course(), {"precision"}, {Precision::float32}));
}

TEST_F(Checkpoint, AForeignOrMissingFileIsRefused) {
  EXPECT_TRUE(refuses(moving_drop(), {"cannot read", "checkpoint.h5"}));
  write_bytes(file(), "step,mass\n");
  EXPECT_TRUE(refuses(moving_drop(), {"not an HDF5 file"}));
  write_fields(Simulation(moving_drop()), file());
  EXPECT_TRUE(refuses(moving_drop(), {"not a Meniscus checkpoint"}));
}

TEST_F(Checkpoint, DamageIsRefusedOrHarmlessAndLeavesTheSimulation) {
  Problem problem = two_phase({9, 7});
  problem.force.body = {1e-5, 0};
  save_after(problem, 5);
  const std::string whole = bytes_of(file());
  const Fields saved = fields_after(problem, 5);
  Simulation simulation(problem);
  std::mt19937 random(11);
  int refused = 0;
  for (int trial = 0; trial < 400; ++trial) {
    std::string damaged = whole;
    char& byte = damaged[random() % whole.size()];
    byte = static_cast<char>(byte ^ (1 << (random() % 8)));
    if (trial % 10 == 0) damaged.resize(random() % whole.size());
    write_bytes(file(), damaged);
    simulation.advance(1);
    const Fields before = simulation.fields();
    try {
      read_checkpoint(simulation, file());  // HDF5 leaves unused gaps in a file
      ASSERT_EQ(largest_difference(simulation.fields(), saved), 0);
      ASSERT_EQ(simulation.step(), 5);
    } catch (const InputError&) {
      ++refused;
      ASSERT_EQ(largest_difference(simulation.fields(), before), 0);
    }
  }
  EXPECT_GT(refused, 250);
}

TEST_F(Checkpoint, IsNotReplacedByADivergedOrRunawayState) {
  save_after(moving_drop(), 3);
  const std::string good = bytes_of(file());

  Simulation diverged(moving_drop());
  diverged.set_force({{0.5, 0}});
  EXPECT_THROW(diverged.advance(1000), RunError);
  EXPECT_TRUE(fails_with<RunError>([&] { write_checkpoint(diverged, file()); }, {"diverged"}));

  Simulation runaway(one_phase({4, 4}));  // uniform, so it stays finite
  runaway.set_force({{0.1, 0}});
  runaway.advance(11);
  EXPECT_TRUE(fails_with<RunError>([&] { write_checkpoint(runaway, file()); }, {"speed"}));
  EXPECT_EQ(bytes_of(file()), good);
}

// The fixture is a released file: never write it again. It holds step 7 of this problem.
Problem problem_of_version_1() {
  Problem problem = two_phase({21, 12});
  problem.domain.periodic = {true, false};
  problem.domain.wall.density = 0.5;
  problem.solids = {{ball({17.2, 6}, 1.7), {{}, 0.6}}};
  problem.force = {{1e-5, 0}, {0, -1e-5}, 0.4, [](const Vector& x) { return Vector{1e-6 * x[1]}; }};
  problem.initial.state = [](const Vector& x) {
    return NodeState{0.5 + 0.01 * std::sin(x[0] + x[1])};
  };
  return problem;
}

TEST_F(Checkpoint, OfVersion1StillOpens) {
  Simulation simulation(problem_of_version_1());
  read_checkpoint(simulation, source_file("tests/io/checkpoint_version_1.h5"));
  EXPECT_EQ(simulation.step(), 7);
  simulation.advance(10);
  EXPECT_LT(largest_difference(simulation.fields(), fields_after(problem_of_version_1(), 17)),
            1e-13);
}

TEST_F(Checkpoint, OfTheEarlierDefaultSchemeGoesOnWithThatScheme) {
  Problem by_default = problem_of_version_1();
  by_default.scheme.source = Scheme{}.source;
  std::filesystem::path saved = source_file("tests/io/checkpoint_version_1.h5");
  for (const Index step : {12, 17}) {
    Simulation simulation(by_default);
    read_checkpoint(simulation, saved);
    simulation.advance(5);
    EXPECT_LT(largest_difference(simulation.fields(), fields_after(problem_of_version_1(), step)),
              1e-13);
    write_checkpoint(simulation, saved = file());
  }
  // A run that chose that scheme itself is another problem.
  write_checkpoint(Simulation(problem_of_version_1()), file());
  Simulation simulation(by_default);
  EXPECT_TRUE(
      fails_with<InputError>([&] { read_checkpoint(simulation, file()); }, {"scheme.source"}));
}

Problem problem_of_version_4() {
  Problem problem = with_latent_heat({24, 10});
  problem.domain.periodic = {false, true};
  problem.sides = {{SidePlace::x_min}, at_gauge_pressure(SidePlace::x_max, 0)};
  problem.sides[0].wall = held_at(0.88);
  problem.initial.regions = {{Phase::liquid, half_space({9, 0}, {1, 0.1})}};
  return problem;
}

TEST_F(Checkpoint, OfVersion4StillOpens) {
  Simulation simulation(problem_of_version_4());
  const double start = unexplained_energy(simulation);
  read_checkpoint(simulation, source_file("tests/io/checkpoint_version_4.h5"));
  EXPECT_EQ(simulation.step(), 7);
  simulation.advance(10);
  EXPECT_LT(largest_difference(simulation.fields(), fields_after(problem_of_version_4(), 17)),
            1e-12);
  EXPECT_NEAR(unexplained_energy(simulation) / start, 1, 1e-13);
}

}  // namespace
}  // namespace meniscus::test
