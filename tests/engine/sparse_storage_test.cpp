#include <meniscus/solver/detail/solver.hpp>

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

const Execution dense{Precision::float64, Schedule::fused, Storage::dense};
const Execution sparse{Precision::float64, Schedule::fused, Storage::sparse};

void expect_dense_results(const Problem& problem, Index steps) {
  const Fields expected = fields_after(problem, steps, dense);
  for (const Schedule schedule : tested_schedules()) {
    const Fields found =
        fields_after(problem, steps, {Precision::float64, schedule, Storage::sparse});
    EXPECT_LT(largest_difference(found, expected), 1e-12) << name_of(schedule, schedule_names());
  }
}

TEST(SparseStorage, GivesTheDenseResultsInARock) {
  for (const bool smooth : {false, true}) expect_dense_results(rock({40, 36, 33}, smooth), 101);
}

TEST(SparseStorage, GivesTheDenseResultsAtEveryKindOfWall) {
  for (const int dimension : {2, 3}) expect_dense_results(among_specks(dimension), 50);
  Problem problem = obstacle_course();
  problem.domain.periodic = {true, true, true};
  problem.domain.shift[1] = 5;
  problem.solids[1].wall.density = 1;
  expect_dense_results(problem, 101);
}

TEST(SparseStorage, GivesTheDenseResultsAtOpenSides) {
  for (const int dimension : {2, 3}) {
    for (const Problem& problem : open_courses(dimension)) expect_dense_results(problem, 31);
  }
}

TEST(SparseStorage, GivesTheDenseResultsInEveryFormOfTheCollision) {
  for (const Problem& problem : in_our_own_forms(obstacle_course()))
    expect_dense_results(problem, 50);
}

TEST(SparseStorage, GivesTheDenseResultsForATabulatedFluid) {
  Problem problem = obstacle_course();
  problem.fluid.eos = Eos::custom;
  problem.fluid.reduced_temperature.reset();
  problem.fluid.scale = 1.0 / 16;
  problem.fluid.isotherm = {
      [](double rho) { return rho * 0.4 / (1 - rho * 2 / 21) - rho * rho * 9 / 49; }, 10.5};
  expect_dense_results(problem, 50);
}

TEST(SparseStorage, WorksInSinglePrecision) {
  const Problem problem = rock({40, 36, 33});
  EXPECT_LT(largest_difference(
                fields_after(problem, 31, {Precision::float32, Schedule::fused, Storage::sparse}),
                fields_after(problem, 31, dense)),
            1e-4);
}

TEST(SparseStorage, GivesTheSameLoadsAfterASideIsReplaced) {
  const auto loads_with = [](const Execution& execution) {
    Simulation simulation(open_courses(3)[0], execution);
    simulation.advance(10);
    simulation.set_side(2, {SidePlace::y_min, SideType::outflow});
    simulation.advance(11);
    return solid_loads(simulation);
  };
  const std::vector<SolidLoad> expected = loads_with(dense), found = loads_with(sparse);
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_LT(detail::norm(detail::difference(found.at(i).force, expected[i].force)), 1e-11);
}

TEST(SparseStorage, ReportsTheSameDivergence) {
  Problem problem = among_specks(2);
  problem.force.body = {0.05, 0};
  const auto message_with = [&](const Execution& execution) -> std::string {
    try {
      fields_after(problem, 2000, execution);
    } catch (const RunError& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_NE(message_with(dense), "");
  EXPECT_EQ(message_with(sparse), message_with(dense));
}

TEST(SparseStorage, IsChosenByPorosityAndTakesMemoryByThePores) {
  EXPECT_EQ(Simulation(obstacle_course()).execution().storage, Storage::dense);
  const Problem problem = rock({64, 64, 64});
  const Simulation chosen(problem), full(problem, dense);
  EXPECT_EQ(chosen.execution().storage, Storage::sparse);
  EXPECT_LT(2 * detail::Solver::of(chosen).engine().bytes(),
            detail::Solver::of(full).engine().bytes());
}

TEST(SparseStorage, StillRefusesAGridThatIsFarTooLargeBeforeBuildingIt) {
  Problem problem = two_phase({5000, 5000, 5000});
  problem.solids = {{half_space({0, 4000, 0}, {0, 1, 0})}};
  EXPECT_TRUE(is_refused(problem, {"GB", "lower domain.size"}));
}

using SparseStorageInFiles = WithScratchFolder;

TEST_F(SparseStorageInFiles, ResumesExactlyAndFromDenseStorageToo) {
  const Problem problem = rock({40, 36, 33}, true);
  const Fields unbroken = fields_after(problem, 21, sparse);
  for (const Execution& first : {sparse, dense}) {
    Simulation simulation(problem, first), resumed(problem, sparse);
    simulation.advance(11);
    write_checkpoint(simulation, folder / "a.h5");
    read_checkpoint(resumed, folder / "a.h5");
    resumed.advance(10);
    EXPECT_LE(largest_difference(resumed.fields(), unbroken),
              first.storage == Storage::sparse ? 0 : 1e-12);
  }
}

}  // namespace
}  // namespace meniscus::test
