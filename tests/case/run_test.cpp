// Reading and running a case through the public API.

#include "support/helpers.hpp"
#include "support/scratch.hpp"

namespace meniscus::test {
namespace {

class RunCase : public WithScratchFolder {
 protected:
  Case drop(const std::vector<std::string>& settings = {}) {
    write_bytes(folder / "drop.toml",
                "[domain]\nsize = [48, 40]\n[fluid]\nreduced_temperature = 0.7\n"
                "[[liquid]]\nshape = 'ball'\ncenter = [20, 20]\nradius = 14\nvelocity = [0.01, 0]\n"
                "[run]\nsteps = 60\n[output]\nhistory_every = 10\ntrack_drop = true\n");
    return read_case(folder / "drop.toml", {settings});
  }

  Fields fields_in(const std::string& name, const Problem& problem) {
    Simulation simulation(problem);
    read_checkpoint(simulation, folder / name / ResultFolder::checkpoint_file);
    return simulation.fields();
  }
};

TEST_F(RunCase, RunsTheCaseAsTheProgramChangedIt) {
  Case input = drop({"fluid.tau=0.9"});
  EXPECT_EQ(input.problem.fluid.tau, 0.9);
  input.problem.force.gravity = {0, -1e-6};
  const RunResult result = run_case(input, folder / "a");
  EXPECT_FALSE(result.stopped_early);
  EXPECT_EQ(result.step, 60);
  EXPECT_EQ(largest_difference(fields_in("a", input.problem), fields_after(input.problem, 60)), 0);
  EXPECT_NE(bytes_of(folder / "a/summary.json").find("\"seconds\""), std::string::npos);
  EXPECT_EQ(check_case(input).fluid_nodes, 48 * 40);
}

TEST_F(RunCase, AStoppedRunResumesToTheSameBits) {
  const Case input = drop();
  run_case(input, folder / "whole");
  Index reached = 0;
  RunOptions options;
  options.control.on_progress = [&](const RunProgress& now) { reached = now.step; };
  options.control.should_stop = [&] { return reached == 30; };
  EXPECT_TRUE(run_case(input, folder / "parts", options).stopped_early);
  EXPECT_EQ(run_case(input, folder / "parts", {EarlierResults::resume}).step, 60);
  EXPECT_EQ(bytes_of(folder / "parts/history.csv"), bytes_of(folder / "whole/history.csv"));
}

TEST_F(RunCase, KeepsEarlierResultsUnlessToldOtherwise) {
  Case input = drop();
  run_case(input, folder / "a");
  const std::string history = bytes_of(folder / "a/history.csv");
  EXPECT_TRUE(fails_with([&] { run_case(input, folder / "a"); }, {"earlier run"}));
  EXPECT_TRUE(fails_with([&] { run_case(input, folder / "b", {EarlierResults::resume}); },
                         {"there is no"}));
  input.output.fields_every = -1;
  const auto overwrite = [&] { run_case(input, folder / "a", {EarlierResults::overwrite}); };
  EXPECT_TRUE(fails_with(overwrite, {"output.fields_every is -1"}));
  input.output.fields_every = 0;
  input.steady = SteadyStateOptions{-1};
  EXPECT_TRUE(fails_with(overwrite, {"tolerance"}));
  EXPECT_EQ(bytes_of(folder / "a/history.csv"), history);
}

TEST_F(RunCase, StartsFromTheStateThatTheProgramSets) {
  const Case input = drop();
  Problem faster = input.problem;
  faster.initial.regions[0].velocity = {0, 0.02};
  RunOptions options;
  options.on_start = [&](Simulation& simulation) {
    set_state(simulation, Simulation(faster).fields());
  };
  run_case(input, folder / "a", options);
  EXPECT_LT(largest_difference(fields_in("a", input.problem), fields_after(faster, 60)), 1e-12);
}

using OwnRecorder = WithScratchFolder;

TEST_F(OwnRecorder, WritesAgainWhatChangedAtTheSameStep) {
  Simulation simulation(moving_drop());
  ResultFolder results(folder / "a", EarlierResults::refuse);
  RecorderOptions options;
  options.program = "phases";
  options.plan.history_every = 10;
  std::string notes = R"({"phase":1})";
  options.notes = [&] { return notes; };
  Recorder recorder(simulation, results, options);
  const auto checkpoint = folder / "a" / ResultFolder::checkpoint_file;
  recorder.begin(false);
  recorder.run_to(20);
  recorder.write_checkpoint();
  notes = R"({"phase":2})";
  recorder.write_checkpoint();
  EXPECT_NE(checkpoint_notes(checkpoint).find(R"("phase":2)"), std::string::npos);

  set_step(simulation, 0);
  recorder.run_to(20);
  recorder.finish();
  EXPECT_EQ(bytes_of(folder / "a/history.csv"), "step\n0\n10\n20\n10\n20\n");
  Simulation resumed(moving_drop());
  read_checkpoint(resumed, checkpoint);
  EXPECT_EQ(largest_difference(resumed.fields(), fields_after(moving_drop(), 40)), 0);
}

TEST_F(OwnRecorder, GoesOnWithOneHistoryHoweverItIsTakenUp) {
  Simulation simulation(moving_drop());
  const auto record = [&](ResultFolder& results, bool resumed, Index last_step) {
    Recorder recorder(simulation, results, {"retries", {10, 10, 20}});
    recorder.begin(resumed);
    recorder.run_to(last_step);
  };
  ResultFolder first(folder / "a");
  record(first, false, 30);
  for (int tries = 0; tries < 2; ++tries) {
    read_checkpoint(simulation, folder / "a" / ResultFolder::checkpoint_file);
    record(first, true, 35 - 10 * tries);
  }
  EXPECT_EQ(bytes_of(folder / "a/history.csv"), "step\n0\n10\n20\n");
  EXPECT_FALSE(std::filesystem::exists(folder / "a/fields_000000030.hdf"));

  ResultFolder second(folder / "a", EarlierResults::resume);
  record(second, false, 30);
  EXPECT_EQ(bytes_of(folder / "a/history.csv"), "step\n0\n10\n20\n30\n");

  set_step(simulation, 10);  // as if from an earlier checkpoint of the program's own
  record(second, true, 10);
  EXPECT_EQ(bytes_of(folder / "a/history.csv"), "step\n0\n10\n");
  EXPECT_FALSE(std::filesystem::exists(folder / "a/fields_000000020.hdf"));
}

}  // namespace
}  // namespace meniscus::test
