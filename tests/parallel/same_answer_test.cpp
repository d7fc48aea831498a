#include <meniscus/analysis/drop.hpp>
#include <meniscus/io/detail/field_reader.hpp>
#include <meniscus/solver/detail/solver.hpp>

#include "droplet/state_edits.hpp"
#include "parallel/groups.hpp"
#include "support/heat.hpp"
#include "support/step_pairs.hpp"

namespace meniscus::test {
namespace {

struct Cut {
  int ranks;
  std::vector<Index> blocks;
  std::vector<double> weights;
};

/// Odd ranks take the GPU's schedule, which also stages its messages.
Execution mixed_schedules(Precision precision = Precision::float64) {
  return {precision, world().own() % 2 == 0 ? Schedule::fused : Schedule::node};
}

void expect_same_answer(const Problem& problem, Index steps, const std::vector<Cut>& cuts,
                        const Execution& execution = {}, double tolerance = 1e-12) {
  const Fields whole = fields_after(problem, steps, {execution.precision});
  for (const Cut& cut : cuts) {
    on_ranks(cut.ranks, [&](const Communicator& group) {
      Simulation simulation(problem, execution, {group, cut.weights, cut.blocks});
      simulation.advance(steps);
      const Fields block = simulation.fields();
      EXPECT_LT(largest_difference_in(block, whole), tolerance)
          << cut.ranks << " ranks, blocks " << testing::PrintToString(cut.blocks);
      EXPECT_EQ(detail::Ranks(group).sum(static_cast<Index>(block.density.size())),
                static_cast<Index>(whole.density.size()));
    });
  }
}

TEST(SameAnswer, OnOneToFourRanks) {
  expect_same_answer(across_the_cuts(2), 1000,
                     {{1}, {2}, {3}, {4}, {2, {2, 1}}, {3, {3, 1}}, {4, {2, 2}}});
}

TEST(SameAnswer, InThreeDimensions) {
  expect_same_answer(across_the_cuts(3), 1000, {{2}, {3}, {4, {2, 2, 1}}, {4, {1, 2, 2}}});
}

TEST(SameAnswer, WithMixedSchedulesAndUnevenShares) {
  expect_same_answer(across_the_cuts(2), 1000, {{2, {}, {3, 1}}, {4, {2, 2}, {1, 2, 5, 3}}},
                     mixed_schedules());
  expect_same_answer(across_the_cuts(3), 101, {{4, {2, 1, 2}, {1, 2, 5, 3}}}, mixed_schedules());
}

TEST(SameAnswer, WithTheInvariantSchemeAndAViscosityForEachPhase) {
  for (const Problem& problem : in_our_own_forms(obstacle_course()))
    expect_same_answer(problem, 101, {{4, {2, 2}}}, mixed_schedules());
  expect_same_answer(in_our_own_forms(across_the_cuts(3))[2], 101, {{4, {1, 2, 2}}},
                     mixed_schedules());
}

TEST(SameAnswer, InSinglePrecision) {
  expect_same_answer(across_the_cuts(2), 101, {{4, {2, 2}}}, {Precision::float32}, 1e-5);
}

TEST(SameAnswer, WithWallsShiftedBoundariesAndBlocksOneNodeThick) {
  const std::vector<Cut> cuts{
      {4, {2, 2}}, {4, {1, 4}, {1, 1e-3, 1e-3, 1}}, {3, {3, 1}, {1e-3, 1, 1e-3}}};
  expect_same_answer(obstacle_course(), 101, cuts);
  Problem problem = across_the_cuts(2);
  problem.domain.shift[1] = 20;
  expect_same_answer(problem, 101, cuts);
}

TEST(SameAnswer, WhereSolidNodesTouchAtCorners) {
  expect_same_answer(among_specks(2), 101, {{4, {2, 2}}, {3, {3, 1}, {1e-3, 1, 1e-3}}},
                     mixed_schedules());
  expect_same_answer(among_specks(3), 31, {{4, {1, 2, 2}}}, mixed_schedules());
}

TEST(SameAnswer, WithOpenSides) {
  for (const Problem& problem : open_courses(2)) {
    expect_same_answer(problem, 101,
                       {{4, {2, 2}}, {4, {1, 4}, {9, 1e-3, 2, 41}}, {3, {3, 1}, {1e-3, 1, 1e-3}}},
                       mixed_schedules(), 1e-11);
  }
  for (const Problem& problem : open_courses(3))
    expect_same_answer(problem, 31, {{4, {1, 2, 2}}, {4, {2, 2, 1}}}, mixed_schedules(), 1e-11);
}

TEST(SameAnswer, WithTwoFluidsThatDoNotMix) {
  for (const Problem& problem : immiscible_courses(2)) {
    expect_same_answer(problem, 101, {{4, {2, 2}}, {3, {3, 1}, {1e-3, 1, 1e-3}}}, mixed_schedules(),
                       mixture_round_off);
  }
  for (const Problem& problem : immiscible_courses(3))
    expect_same_answer(problem, 21, {{4, {1, 2, 2}}}, mixed_schedules(), mixture_round_off);
}

TEST(SameAnswer, WhenPsiIsSentEarlyAndStepsArePaired) {
  Execution sparse = mixed_schedules();
  sparse.storage = Storage::sparse;
  for (const Problem& problem : roomy_courses(2)) {
    expect_same_answer(problem, 21, {{2, {1, 2}}, {4, {2, 2}}, {4, {1, 4}, {9, 1e-3, 2, 41}}}, {},
                       1e-11);
    expect_same_answer(problem, 21, {{4, {1, 4}}}, mixed_schedules(), 1e-11);
    expect_same_answer(problem, 21, {{3, {1, 3}}}, sparse, 1e-11);
  }
  for (const Problem& problem : roomy_courses(3))
    expect_same_answer(problem, 7, {{4, {1, 2, 2}}}, mixed_schedules(), 1e-11);
}

TEST(SameAnswer, WhenOnlySomeRanksCanSendPsiEarly) {
  Problem problem = roomy_courses(2)[0];
  problem.solids = {{ball({20.3, 20.6}, 2.6), {60}}};  // beside the first of the cuts
  const Fields whole = fields_after(problem, 21);
  on_ranks(4, [&](const Communicator& group) {
    Simulation simulation(problem, {Precision::float64, Schedule::fused}, {group, {}, {1, 4}});
    const detail::Solver& solver = detail::Solver::of(simulation);
    const int rank = solver.ranks().own();
    if (rank != 1) {
      EXPECT_EQ(solver.facts().traffic.sends_early, rank > 1);
    }
    EXPECT_EQ(solver.engine().steps_per_pass(), tests_fused() ? 2 : 1);
    simulation.advance(21);
    EXPECT_LT(largest_difference_in(simulation.fields(), whole), 1e-12);
  });
}

TEST(SameAnswer, WithSparseStorage) {
  Execution sparse = mixed_schedules();
  sparse.storage = Storage::sparse;
  expect_same_answer(among_specks(2), 101, {{4, {2, 2}}, {3, {3, 1}, {1e-3, 1, 1e-3}}}, sparse);
  for (const Problem& problem : open_courses(2))
    expect_same_answer(problem, 101, {{4, {2, 2}}, {4, {1, 4}, {9, 1e-3, 2, 41}}}, sparse, 1e-11);
  for (const Problem& problem : open_courses(3))
    expect_same_answer(problem, 31, {{4, {2, 2, 1}}}, sparse, 1e-11);
  if (world().own() == 1) sparse.storage = Storage::dense;
  expect_same_answer(rock({24, 20, 17}, true), 31, {{4, {1, 2, 2}}, {2, {2, 1, 1}}}, sparse);
}

TEST(SameAnswer, WithHeat) {
  Execution execution = mixed_schedules();
  if (world().own() > 1) execution.storage = Storage::sparse;
  Problem shifted = heated(across_the_cuts(2));
  shifted.domain.shift[1] = 20;
  std::vector<Problem> problems = heated_courses(2);
  problems.push_back(shifted);
  for (const Problem& problem : problems) {
    expect_same_answer(problem, 261,
                       {{4, {2, 2}}, {4, {1, 4}, {9, 1e-3, 2, 41}}, {3, {3, 1}, {1e-3, 1, 1e-3}}},
                       execution, 1e-11);
  }
  for (const Problem& problem : heated_courses(3))
    expect_same_answer(problem, 21, {{4, {1, 2, 2}}}, execution, 1e-11);
}

using HeatOnRanks = WithSharedFolder;

TEST_F(HeatOnRanks, ResumesAndBalancesAsOnOneRank) {
  const Problem problem = heated_courses(2)[0];
  Simulation alone(problem);
  Simulation shared(problem, {}, {MPI_COMM_WORLD, {}, {2, 2}});
  const double start = unexplained_energy(shared);
  shared.advance(41);
  write_checkpoint(shared, folder / "a.h5");
  Simulation resumed(problem, {}, {MPI_COMM_WORLD, {}, {1, 4}});
  read_checkpoint(resumed, folder / "a.h5");
  alone.advance(61);
  resumed.advance(20);
  EXPECT_LT(largest_difference_in(resumed.fields(), alone.fields()), 1e-11);
  EXPECT_NEAR(unexplained_energy(resumed) / start, 1, 1e-13);
  for (const std::size_t i : {0, 1, 2, 3, 4})
    EXPECT_NEAR(heat_flows(resumed).at(i).heat_in, heat_flows(alone).at(i).heat_in, 1e-9);
}

using OpenSidesOnRanks = WithSharedFolder;

TEST_F(OpenSidesOnRanks, ChangeResumeAndMeasureAsOnOneRank) {
  const auto change_and_advance = [](Simulation& simulation) {
    simulation.advance(20);
    simulation.set_side(1, at_gauge_pressure(SidePlace::x_max, 1e-5));
    simulation.set_side(2, {SidePlace::y_min, SideType::outflow});
    simulation.advance(21);
  };
  Simulation alone(open_courses(2)[0]);
  change_and_advance(alone);
  Simulation shared(open_courses(2)[0], {}, {MPI_COMM_WORLD, {}, {2, 2}});
  change_and_advance(shared);
  write_checkpoint(shared, folder / "a.h5");
  Simulation resumed(shared.problem(), {}, {MPI_COMM_WORLD, {}, {1, 4}});
  read_checkpoint(resumed, folder / "a.h5");
  alone.advance(20);
  resumed.advance(20);
  EXPECT_LT(largest_difference_in(resumed.fields(), alone.fields()), 1e-11);
  for (const std::size_t i : {0, 1, 2}) {
    EXPECT_NEAR(side_flows(resumed).at(i).mass_in, side_flows(alone).at(i).mass_in, 1e-9);
    EXPECT_NEAR(solid_loads(resumed).at(i).torque[2], solid_loads(alone).at(i).torque[2], 1e-9);
  }
}

TEST(SameAnswer, InTheWarningsAndInGravitysDefault) {
  Problem problem = two_phase({60, 40});
  problem.force.gravity = {1e-6, 0};
  problem.solids = {{box({9.5, 29.5}, {50.5, 30.5}), {60}}};
  // The drop that is left lies on one rank alone.
  problem.initial.regions = {{Phase::liquid, ball({14, 10}, 7)},
                             {Phase::liquid, ball({30, 20}, 6)},
                             {Phase::gas, ball({30, 20}, 8)}};
  const std::vector<std::string> alone = Simulation(problem).warnings();
  EXPECT_EQ(alone.size(), 2U);
  EXPECT_EQ(Simulation(problem, {}, {MPI_COMM_WORLD, {}, {2, 2}}).warnings(), alone);
  expect_same_answer(problem, 11, {{4, {2, 2}}});
}

TEST(SameAnswer, WhereARankHasNoFluid) {
  Problem problem = moving_drop();
  problem.solids = {{box({-9, -0.7}, {99, 17.2}), {70}}};
  expect_same_answer(problem, 51, {{4, {1, 4}}});
}

TEST(SameAnswer, WhenMpiGetsTheDevicesOwnMemory) {
  if (build_info().backend != "OpenMP" && build_info().backend != "Serial") GTEST_SKIP();
  Simulation simulation(moving_drop(), {Precision::float64, Schedule::node},
                        {MPI_COMM_WORLD, {}, {}, true});
  simulation.advance(51);
  EXPECT_LT(largest_difference_in(simulation.fields(), fields_after(moving_drop(), 51)), 1e-12);
}

TEST(SameAnswer, AfterTheStateIsReplaced) {
  const auto after_reversal = [](const Distribution& distribution) {
    Simulation simulation(across_the_cuts(2), {}, distribution);
    simulation.advance(11);
    Fields fields = simulation.fields();
    for (Vector& velocity : fields.velocity) velocity = {-velocity[0], -velocity[1]};
    set_state(simulation, fields);
    simulation.advance(20);
    return simulation.fields();
  };
  const Fields whole = after_reversal({});
  EXPECT_LT(largest_difference_in(after_reversal({MPI_COMM_WORLD, {}, {2, 2}}), whole), 1e-12);
  EXPECT_GT(largest_difference(whole, fields_after(across_the_cuts(2), 31)), 1e-3);
}

TEST(Exchange, SendsOnlyWhatCrossesTheCuts) {
  const Simulation simulation(one_phase({10, 7, 40}), {}, {MPI_COMM_WORLD, {}, {1, 1, 4}});
  const detail::Traffic& traffic = detail::Solver::of(simulation).facts().traffic;
  EXPECT_EQ(traffic.messages, 4);
  EXPECT_EQ(traffic.populations, 2 * 10 * 7 * 5);
  EXPECT_EQ(traffic.node_values, 2 * 10 * 7);
}

TEST(Diagnostics, AreThoseOfTheWholeGrid) {
  Problem problem = two_phase({67, 53});
  problem.initial.regions = {{Phase::liquid, ball({30.3, 25.1}, 13), {0.03, -0.02}}};
  const auto measure = [&](const Distribution& distribution) {
    Simulation simulation(problem, {}, distribution);
    apps::shift_along_x(simulation, 2.3);
    simulation.advance(20);
    const Statistics all = statistics(simulation);
    const Drop drop = measure_drop(simulation);
    const Sphere fit = fit_sphere(simulation, [](const Vector&) { return true; });
    return std::vector{all.mass,
                       all.density_min,
                       all.density_max,
                       all.max_speed,
                       all.kinetic_energy,
                       all.momentum[1],
                       static_cast<double>(all.liquid_nodes),
                       drop.center[0],
                       drop.velocity[1],
                       drop.spread[0],
                       fit.radius,
                       fit.center[1],
                       density_near(simulation, {40, 33})};
  };
  const std::vector<double> alone = measure({});
  const std::vector<double> shared = measure({MPI_COMM_WORLD, {}, {2, 2}});
  for (std::size_t i = 0; i < alone.size(); ++i) EXPECT_NEAR(shared[i] / alone[i], 1, 1e-10) << i;
}

TEST(Diagnostics, AccelerationReachesTheSameSteadyStateAsQuickly) {
  Problem problem = one_phase({100, 4}, 0.6);
  problem.domain.periodic = {false, true};
  problem.force.body = {0, 1e-7};
  SteadyStateOptions options;
  options.warm_up = options.interval = 1000;
  Simulation alone(problem);
  Simulation shared(problem, {}, {MPI_COMM_WORLD, {}, {2, 2}});
  const Index steps = run_to_steady_state(alone, options).steps;
  options.max_steps = 2 * steps;  // plain steps would need half a million
  EXPECT_LT(options.max_steps, 100'000);
  EXPECT_TRUE(run_to_steady_state(shared, options).converged);
  EXPECT_LT(largest_difference_in(shared.fields(), alone.fields()), 1e-8);
}

using Files = WithSharedFolder;

TEST_F(Files, ACheckpointResumesOnAnyNumberOfRanks) {
  for (const int dimension : {2, 3}) {
    const Problem problem = across_the_cuts(dimension);
    const Fields whole = fields_after(problem, 1000);
    std::vector<Index> corners{2, 2, 1};
    corners.resize(dimension);
    Index step = 0;
    for (const Cut& cut : std::vector<Cut>{{4, corners}, {1}, {3}, {2}}) {
      on_ranks(cut.ranks, [&](const Communicator& group) {
        Simulation simulation(problem, {}, {group, {}, cut.blocks});
        if (step > 0) read_checkpoint(simulation, folder / "checkpoint.h5");
        simulation.advance(std::min<Index>(251, 1000 - step));
        write_checkpoint(simulation, folder / "checkpoint.h5");
        if (cut.ranks != 2) return;
        EXPECT_EQ(simulation.step(), 1000);
        EXPECT_LT(largest_difference_in(simulation.fields(), whole), 1e-12);
      });
      step += 251;
    }
  }
}

TEST_F(Files, OneFieldFileHoldsEveryBlock) {
  for (const Precision precision : {Precision::float64, Precision::float32}) {
    for (const int dimension : {2, 3}) {
      Simulation simulation(across_the_cuts(dimension), {precision},
                            {MPI_COMM_WORLD, {1, 2, 5, 3}});
      simulation.advance(3);
      write_fields(simulation, folder / "fields.hdf");
      const auto saved = detail::state_from_file(folder / "fields.hdf", simulation.problem());
      const Fields block = simulation.fields();
      double largest = 0;
      for (std::size_t i = 0; i < block.density.size(); ++i) {
        const NodeState read = saved(detail::position_of(block.node(i)));
        largest = std::max(largest, largest_difference(read, state_at(block, i)));
      }
      EXPECT_EQ(largest, 0);
    }
  }
}

}  // namespace
}  // namespace meniscus::test
