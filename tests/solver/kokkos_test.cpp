#include <meniscus/solver/kokkos.hpp>

#include "support/helpers.hpp"
#include "support/scratch.hpp"
#include "support/source_files.hpp"

namespace meniscus::test {
namespace {

template <class View>
auto on_host(const View& view) {
  return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
}

Fields copy_of(const DeviceFields& device, Fields fields) {
  const auto density = on_host(device.density);
  const auto velocity = on_host(device.velocity);
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    const auto [x, y, z] = fields.node(i);
    fields.density[i] = density(x, y, z);
    fields.velocity[i] = {};
    for (std::size_t a = 0; a < velocity.extent(3); ++a)
      fields.velocity[i][a] = velocity(x, y, z, a);
  }
  return fields;
}

void set_force_of(Simulation& simulation, const std::function<Vector(const Vector&)>& field) {
  const VectorView force = make_force_field(simulation);
  const auto values = on_host(force);
  const Fields block = simulation.fields();
  for (std::size_t i = 0; i < block.density.size(); ++i) {
    const auto [x, y, z] = block.node(i);
    for (std::size_t a = 0; a < force.extent(3); ++a)
      values(x, y, z, a) = field(math::position_of({x, y, z}))[a];
  }
  Kokkos::deep_copy(force, values);
  set_force_field(simulation, force);
}

/// Every fourth step it sets a force that depends on the step.
void add_pulses(Simulation& simulation) {
  call_every(simulation, 4, [&simulation](const DeviceFields& now) {
    const auto step = static_cast<double>(now.step);
    set_force_of(simulation, [step](const Vector& x) { return Vector{1e-7 * step * x[1]}; });
  });
}

TEST(DeviceViews, HoldWhatTheHostFieldsDo) {
  for (const Problem& problem : {obstacle_course(), obstacle_course_3d()}) {
    for (const Execution execution : {Execution{Precision::float64, Schedule::node},
                                      Execution{Precision::float32, Schedule::fused}}) {
      Simulation simulation(problem, execution);
      simulation.advance(3);
      const Fields fields = simulation.fields();
      EXPECT_EQ(largest_difference(copy_of(device_fields(simulation), fields), fields), 0);
    }
  }
}

TEST(DeviceForce, ActsAsTheProblemsFieldDoes) {
  for (const Problem& problem : {obstacle_course(), obstacle_course_3d()}) {
    Problem without = problem;
    without.force.field = {};
    Simulation by_function(without);
    Simulation by_view(without);
    by_function.set_force(problem.force);
    set_force_of(by_view, problem.force.field);
    by_view.set_force(without.force);  // which leaves the field
    by_function.advance(10);
    by_view.advance(10);
    EXPECT_EQ(largest_difference(by_view.fields(), by_function.fields()), 0);
    EXPECT_GT(largest_difference(by_view.fields(), fields_after(without, 10)), 1e-6);

    by_function.set_force(without.force);
    set_force_field(by_view, {});
    by_function.advance(10);
    by_view.advance(10);
    EXPECT_EQ(largest_difference(by_view.fields(), by_function.fields()), 0);
  }
}

TEST(DeviceForce, IsRefusedWithAnotherShapeOrBesideAFunction) {
  Simulation simulation(moving_drop());
  const VectorView turned("meniscus::test::force", 53, 67, 1, 2);
  EXPECT_TRUE(fails_with([&] { set_force_field(simulation, turned); }, {"67 x 53 x 1"}));
  set_force_field(simulation, make_force_field(simulation));
  EXPECT_TRUE(fails_with([&] { simulation.set_force(obstacle_course().force); }, {"both"}));
  Simulation other(obstacle_course());
  EXPECT_TRUE(fails_with([&] { set_force_field(other, make_force_field(other)); }, {"both"}));
}

TEST(DeviceForce, ThatIsNotFiniteMustBeReplacedBeforeTheState) {
  Simulation simulation(moving_drop());
  const Fields start = simulation.fields();
  set_force_of(simulation, [](const Vector&) { return Vector{NAN}; });
  EXPECT_TRUE(fails_with<RunError>([&] { set_state(simulation, start); }, {"diverged"}));
  set_force_field(simulation, {});
  set_state(simulation, start);
  simulation.advance(5);
  EXPECT_LT(largest_difference(simulation.fields(), fields_after(moving_drop(), 5)), 1e-12);
}

TEST(Callback, SeesOnlyPhysicalStatesInASearchForASteadyState) {
  Simulation simulation(moving_drop());
  call_every(simulation, 50, [](const DeviceFields&) {});
  run_to_steady_state(simulation, {1e-11, 200, 20, true, 5, 0});
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(moving_drop(), 200)), 0);
}

TEST(Callback, ComesAtEachMultipleWithTheFieldsOfThatStep) {
  Simulation simulation(moving_drop());
  std::vector<Index> steps;
  call_every(simulation, 300, [&](const DeviceFields& now) {
    steps.push_back(now.step);
    EXPECT_EQ(largest_difference(copy_of(now, simulation.fields()), simulation.fields()), 0);
    EXPECT_TRUE(fails_with([&] { simulation.advance(); }, {"cannot advance"}));
  });
  simulation.advance(7);
  simulation.advance(693);
  run_to_steady_state(simulation, {1e-11, 250, 100, false});
  EXPECT_EQ(steps, (std::vector<Index>{300, 600, 900}));
  EXPECT_TRUE(fails_with([&] { call_every(simulation, 0, [](const auto&) {}); }, {"interval"}));
}

TEST(Callback, ThatThrowsLeavesTheRunAtItsStep) {
  Simulation simulation(moving_drop());
  call_every(simulation, 5, [](const DeviceFields&) { throw std::logic_error("enough"); });
  EXPECT_TRUE(fails_with<std::logic_error>([&] { simulation.advance(9); }, {"enough"}));
  simulation.advance(4);
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(moving_drop(), 9)), 0);
}

class DeviceForceInCheckpoints : public WithScratchFolder {
 protected:
  /// From step 6, which lies between two pulses, to step 15.
  static double error_after_resuming(const std::filesystem::path& checkpoint) {
    Simulation unbroken(small_drop());
    Simulation resumed(small_drop());
    add_pulses(unbroken);
    add_pulses(resumed);
    unbroken.advance(15);
    read_checkpoint(resumed, checkpoint);
    resumed.advance(9);
    return largest_difference(resumed.fields(), unbroken.fields());
  }

  static Problem small_drop() {
    Problem problem = two_phase({12, 10});
    problem.initial.regions = {{Phase::liquid, ball({6, 5}, 4)}};
    return problem;
  }
};

TEST_F(DeviceForceInCheckpoints, ResumesToTheSameBits) {
  Simulation simulation(small_drop());
  add_pulses(simulation);
  simulation.advance(6);
  write_checkpoint(simulation, folder / "a.h5");
  EXPECT_EQ(error_after_resuming(folder / "a.h5"), 0);
}

TEST_F(DeviceForceInCheckpoints, IsRemovedWithAWarningIfTheCheckpointHasNone) {
  Simulation simulation(small_drop());
  write_checkpoint(simulation, folder / "a.h5");
  set_force_of(simulation, [](const Vector&) { return Vector{1e-5}; });
  read_checkpoint(simulation, folder / "a.h5");
  simulation.advance(5);
  EXPECT_EQ(largest_difference(simulation.fields(), fields_after(small_drop(), 5)), 0);
  EXPECT_NE(simulation.warnings().back().find("force field was removed"), std::string::npos);
}

TEST_F(DeviceForceInCheckpoints, OfFormatVersion2StillOpens) {
  EXPECT_LT(error_after_resuming(source_file("tests/io/checkpoint_version_2.h5")), 1e-12);
}

}  // namespace
}  // namespace meniscus::test
