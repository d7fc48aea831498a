// Two steps in one pass must give the same bits as two passes. CTest runs these on 1 to 3 threads.

#include "support/step_pairs.hpp"

#include <meniscus/solver/detail/solver.hpp>
#include <random>

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

class StepPairs : public testing::Test {
 protected:
  void SetUp() override {
    if (!tests_fused()) GTEST_SKIP() << "only the fused schedule takes steps in pairs";
  }
};

int steps_per_pass(const Simulation& simulation) {
  return detail::Solver::of(simulation).engine().steps_per_pass();
}

/// Returns the number of steps per pass. A single step never goes ahead.
int expect_the_bits_of_single_steps(const Problem& problem,
                                    Precision precision = Precision::float64,
                                    Storage storage = Storage::dense) {
  Simulation paired(problem, {precision, Schedule::fused, storage});
  Simulation single(problem, {precision, Schedule::fused, storage});
  // The pairs start at even steps, and then at odd ones.
  for (const Index steps : {5, 4}) {
    paired.advance(steps);
    for (Index step = 0; step < steps; ++step) single.advance(1);
    EXPECT_EQ(largest_difference(paired.fields(), single.fields()), 0);
  }
  return steps_per_pass(paired);
}

TEST_F(StepPairs, GiveTheSameBitsAtEveryKindOfBoundary) {
  for (const int dimension : {2, 3}) {
    const std::vector<Problem> courses = roomy_courses(dimension);
    for (std::size_t i = 0; i < courses.size(); ++i) {
      SCOPED_TRACE(testing::Message() << "course " << i << " in " << dimension << " dimensions");
      EXPECT_EQ(expect_the_bits_of_single_steps(courses[i]), 2);
      const bool is_wide = courses[i].domain.size[0] > 400;
      if (dimension == 3 && is_wide) continue;
      EXPECT_EQ(expect_the_bits_of_single_steps(courses[i], Precision::float32), 2);
      EXPECT_EQ(expect_the_bits_of_single_steps(courses[i], Precision::float64, Storage::sparse),
                is_wide ? 1 : 2);
    }
  }
}

TEST_F(StepPairs, GiveTheSameBitsWithATable) {
  for (Problem problem : {roomy_courses(2)[0], roomy_courses(2).back()}) {
    problem.fluid = {Eos::shan_chen, 0.8};
    problem.scheme = {};
    EXPECT_EQ(expect_the_bits_of_single_steps(problem), 2);
  }
}

TEST_F(StepPairs, GiveTheSameBitsAmongRandomSolids) {
  std::mt19937 random(19);
  const auto below = [&](Index end) { return static_cast<Index>(random() % end); };
  int paired = 0;
  for (int trial = 0; trial < 40; ++trial) {
    SCOPED_TRACE(trial);
    const bool is_deep = trial % 4 == 0;
    const Index nx = trial % 3 == 0 && !is_deep ? 300 + below(200) : 12 + below(30);
    Problem problem = is_deep ? two_phase({nx, 14 + below(20), 14 + below(20)})
                              : two_phase({nx, 20 + below(120)});
    problem.initial.noise = 1e-2;
    problem.domain.periodic = {below(2) == 0, below(2) == 0, below(2) == 0};
    if (problem.domain.periodic[0] && problem.domain.periodic[1])
      problem.domain.shift[1] = below(9);
    if (below(2) == 0) problem.domain.wall.density = 0.2;
    for (Index count = below(3); count > 0; --count) {
      Vector corner{};
      for (std::size_t a = 0; a < problem.domain.size.size(); ++a)
        corner[a] = static_cast<double>(below(problem.domain.size[a])) - 0.5;
      Wall wall;
      if (below(2) == 0) wall.density = 0.4;
      const Vector far_corner = detail::moved(corner, {3, 2, is_deep ? 2.0 : 0.0}, 1);
      problem.solids.push_back({below(2) == 0 ? box(corner, far_corner) : ball(corner, 2.3), wall});
    }
    paired += expect_the_bits_of_single_steps(problem) - 1;
  }
  EXPECT_GE(paired, 20);
}

TEST_F(StepPairs, ReportADivergenceAtItsOwnStep) {
  // A stronger force diverges sooner, so the first and the second step of a pair both occur.
  std::array<int, 2> of_parity{};
  for (const double force : {0.02, 0.03, 0.05, 0.08, 0.12, 0.2}) {
    Problem problem = two_phase({40, 60});
    problem.force.field = [force](const Vector& x) {
      return Vector{std::hypot(x[0] - 20, x[1] - 12) < 3 ? force : 0, 0};
    };
    const auto failure = [&](Index steps) -> std::pair<Index, std::string> {
      Simulation simulation(problem, {Precision::float64, Schedule::fused});
      try {
        while (simulation.step() < 200) simulation.advance(steps);
      } catch (const RunError& error) {
        return {simulation.step(), error.what()};
      }
      return {};
    };
    const auto expected = failure(1);
    EXPECT_EQ(failure(200), expected);
    if (expected.first != 0) ++of_parity[expected.first % 2];
  }
  EXPECT_GT(std::min(of_parity[0], of_parity[1]), 0);
}

TEST_F(StepPairs, AreNotTakenWhereEveryRowIsNeededBetweenSteps) {
  const Execution fused{Precision::float64, Schedule::fused};
  EXPECT_EQ(steps_per_pass(Simulation(rock({24, 20, 17}), fused)), 1);
  EXPECT_EQ(steps_per_pass(Simulation(heated(moving_drop()), fused)), 1);
}

}  // namespace
}  // namespace meniscus::test
