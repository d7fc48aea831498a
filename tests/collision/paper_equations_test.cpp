// CTest runs these with 1, 2 and 3 threads.

#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/solver/detail/solver.hpp>

#include "support/helpers.hpp"
#include "support/paper_solver.hpp"

namespace meniscus::test {
namespace {

void expect_paper_equations(Problem problem) {
  problem.force.reference_density = 0.4;
  problem.domain.wall.density = 0.6;
  Simulation fused(problem, {Precision::float64, fused_if_tested()});
  Simulation by_node(problem, {Precision::float64, Schedule::node});
  PaperSolver paper(problem, fused.fields());
  for (const Index steps : {1, 1, 35, 13}) {
    paper.advance(steps);
    for (Simulation* simulation : {&fused, &by_node}) {
      simulation->advance(steps);
      EXPECT_LT(largest_difference(simulation->fields(), paper.fields()), 1e-12)
          << (simulation == &fused ? "fused" : "node") << " at step " << simulation->step();
    }
  }
}

TEST(PaperEquations, EveryThreadGetsABand) {
  const Simulation simulation(moving_drop(), {Precision::float64, Schedule::fused});
  EXPECT_EQ(detail::Solver::of(simulation).engine().parallel_parts(),
            std::min(detail::backend_concurrency(), 3));
}

TEST(PaperEquations, ImprovedScheme) { expect_paper_equations(moving_drop()); }

TEST(PaperEquations, OriginalScheme) {
  Problem problem = moving_drop();
  problem.scheme.source = Source::original;
  expect_paper_equations(problem);
}

TEST(PaperEquations, NoSourceTerm) {
  Problem problem = moving_drop();
  problem.scheme = {Source::none};
  problem.fluid.reduced_temperature = 0.8;
  expect_paper_equations(problem);
}

TEST(PaperEquations, FreeRatesAndK1) {
  Problem problem = moving_drop();
  problem.scheme.k1 = 0.03;
  problem.scheme.rates = {0.9, 1.1, 1.4};
  expect_paper_equations(problem);
  problem.force.field = obstacle_course().force.field;
  expect_paper_equations(problem);
}

TEST(PaperEquations, WallsAndForceField) {
  for (const auto& periodic :
       {std::array{false, true, true}, {true, false, true}, {false, false, true}}) {
    Problem problem = moving_drop();
    problem.initial.regions[0].shape = ball({25.3, 31.1}, 13);
    problem.domain.periodic = periodic;
    problem.force.field = obstacle_course().force.field;
    expect_paper_equations(problem);
  }
}

TEST(PaperEquations, RowsOfEveryLengthAroundAPack) {
  for (Index nx = 1; nx <= 18; ++nx) {
    Problem problem = two_phase({nx, 1 + nx % 4});
    problem.initial.state = [](const Vector& x) {
      return NodeState{7.4 + 0.05 * std::sin(x[0] + 2 * x[1]), {0.02, 0.01 * std::cos(x[0])}};
    };
    expect_paper_equations(problem);
  }
}

}  // namespace
}  // namespace meniscus::test
