// What goes wrong on one rank must be thrown on all. A rank left waiting fails by the time limit.

#include <sys/resource.h>

#include <csignal>

#include "parallel/groups.hpp"

namespace meniscus::test {
namespace {

using Faults = WithSharedFolder;

bool is_odd_one() { return world().own() == 2; }

testing::AssertionResult all_refuse(const Problem& problem, const std::vector<std::string>& parts,
                                    const Execution& execution = {},
                                    const Distribution& distribution = {MPI_COMM_WORLD}) {
  return fails_with([&] { const Simulation simulation(problem, execution, distribution); }, parts);
}

TEST_F(Faults, RanksThatDisagreeAreRefused) {
  const std::vector<std::pair<std::string, std::function<void(Problem&)>>> changes{
      {"domain.size, which is 67 x 53 on rank 0", [](Problem& p) { p.domain.size[1] = 54; }},
      {"fluid.tau", [](Problem& p) { p.fluid.tau = 0.9; }},
      {"scheme.source", [](Problem& p) { p.scheme.source = Source::original; }},
      {"force.gravity", [](Problem& p) { p.force.gravity = {}; }},
      {"force.field", [](Problem& p) { p.force.field = {}; }},
      {"shape of solid 2",
       [](Problem& p) {
         p.solids[1].shape = ball({1, 1}, 7);
       }},
      {"solid.1.contact_angle", [](Problem& p) { p.solids[0].wall.contact_angle = 56; }},
      {"initial.seed", [](Problem& p) { p.initial.seed = 1; }},
      {"initial density", [](Problem& p) {
         p.initial.regions[0].shape = ball({9, 9}, 9);
       }}};
  for (const auto& [name, change] : changes) {
    Problem problem = across_the_cuts(2);
    if (is_odd_one()) change(problem);
    EXPECT_TRUE(all_refuse(problem, {name, "on rank 2"}));
  }
  EXPECT_TRUE(all_refuse(moving_drop(), {"precision", "single on rank 2"},
                         {is_odd_one() ? Precision::float32 : Precision::float64}));
  EXPECT_TRUE(all_refuse(moving_drop(), {"the weights"}, {},
                         {MPI_COMM_WORLD, {1, 1, 1, is_odd_one() ? 2.0 : 1.0}}));
}

TEST_F(Faults, SharesThatDoNotFitAreRefused) {
  EXPECT_TRUE(all_refuse(moving_drop(), {"one for each rank"}, {}, {MPI_COMM_WORLD, {1, 2}}));
  EXPECT_TRUE(all_refuse(moving_drop(), {"weight"}, {}, {MPI_COMM_WORLD, {1, 0, 1, 1}}));
  EXPECT_TRUE(all_refuse(moving_drop(), {"3 x 1", "4 ranks"}, {}, {MPI_COMM_WORLD, {}, {3, 1}}));
  EXPECT_TRUE(all_refuse(one_phase({3, 1}), {"use fewer"}));
  EXPECT_TRUE(all_refuse(moving_drop(), {"MPI_COMM_NULL"}, {}, {MPI_COMM_NULL}));
}

TEST_F(Faults, BadInputOnOneRank) {
  Problem problem = one_phase({40, 400});
  if (is_odd_one()) problem.fluid.tau = 0.4;
  EXPECT_TRUE(all_refuse(problem, {"fluid.tau is 0.4", "(on rank 2)"}));

  problem = one_phase({40, 400});
  problem.initial.state = [](const Vector& x) { return NodeState{x == Vector{7, 390} ? -1.0 : 1}; };
  EXPECT_TRUE(all_refuse(problem, {"(7, 390)", "(on rank 3)"}));
}

TEST_F(Faults, ABadForceOnOneRankLeavesAllAsTheyWere) {
  Simulation simulation(moving_drop(), {}, {MPI_COMM_WORLD});
  Force force;
  force.field = [](const Vector& x) { return Vector{x == Vector{5, 50} ? NAN : 1e-5}; };
  EXPECT_TRUE(fails_with([&] { simulation.set_force(force); }, {"force.field"}));
  simulation.advance(10);
  EXPECT_LT(largest_difference_in(simulation.fields(), fields_after(moving_drop(), 10)), 1e-12);
}

TEST_F(Faults, AFaultBetweenCallsReachesWhicheverComesNext) {
  Simulation simulation(moving_drop(), {}, {MPI_COMM_WORLD});
  const std::vector<std::function<void()>> calls{
      [&] { simulation.advance(); }, [&] { simulation.set_force({}); },
      [&] { statistics(simulation); }, [&] { write_fields(simulation, folder / "a.hdf"); },
      [&] { run_to_steady_state(simulation); }};
  for (const auto& call : calls) {
    const auto program = [&] {
      if (is_odd_one()) throw InputError("an earlier fault");
      call();
    };
    EXPECT_TRUE(fails_with([&] { world().together(program); }, {"an earlier fault"}));
  }
}

TEST_F(Faults, DivergenceNamesTheStepAndNodeThatOneRankWould) {
  Problem problem = one_phase({20, 400});
  problem.force.field = [](const Vector& x) { return Vector{x == Vector{5, 330} ? 3.0 : 0}; };
  std::string message = "the run alone did not diverge";
  try {
    fields_after(problem, 1000);
  } catch (const RunError& error) {
    message = error.what();
  }
  Simulation simulation(problem, {}, {MPI_COMM_WORLD});
  EXPECT_TRUE(fails_with<RunError>([&] { simulation.advance(1000); }, {message}));
  EXPECT_TRUE(fails_with<RunError>([&] { write_fields(simulation, folder / "a.hdf"); }, {message}));
  EXPECT_TRUE(std::filesystem::is_empty(folder) || !world().is_first());
}

TEST_F(Faults, AWriteThatOneRankCannotMakeKeepsTheEarlierFile) {
  const auto file = folder / "checkpoint.h5";
  Simulation simulation(moving_drop(), {}, {MPI_COMM_WORLD});
  write_checkpoint(simulation, file);
  const std::string good = bytes_of(file);
  simulation.advance(1);

  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit tight{is_odd_one() ? 20'000 : before.rlim_cur, before.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const auto failed =
      fails_with<RunError>([&] { write_checkpoint(simulation, file); }, {"cannot write", "rank 2"});
  setrlimit(RLIMIT_FSIZE, &before);
  EXPECT_TRUE(failed);
  EXPECT_EQ(bytes_of(file), good);
}

TEST_F(Faults, ACheckpointThatOneRankCannotReadChangesNone) {
  Simulation simulation(moving_drop(), {}, {MPI_COMM_WORLD});
  write_checkpoint(simulation, folder / "checkpoint.h5");
  simulation.advance(5);
  const auto file = folder / (is_odd_one() ? "missing.h5" : "checkpoint.h5");
  EXPECT_TRUE(fails_with([&] { read_checkpoint(simulation, file); }, {"missing.h5", "rank 2"}));
  EXPECT_LT(largest_difference_in(simulation.fields(), fields_after(moving_drop(), 5)), 1e-12);
}

TEST_F(Faults, OneRankCanStopOrFailASteadyStateSearch) {
  Simulation simulation(moving_drop(), {}, {MPI_COMM_WORLD});
  SteadyStateOptions options;
  options.interval = 10;
  const bool odd = is_odd_one();
  options.on_interval = [odd](const SteadyState& state) { return state.steps < 30 || !odd; };
  EXPECT_EQ(run_to_steady_state(simulation, options).steps, 30);
  options.on_interval = [odd](const SteadyState&) {
    if (odd) throw std::logic_error("my own fault");
    return true;
  };
  EXPECT_TRUE(fails_with<RunError>([&] { run_to_steady_state(simulation, options); }, {"my own"}));
}

}  // namespace
}  // namespace meniscus::test
