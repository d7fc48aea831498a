#include "support/helpers.hpp"
#include "support/toy_model.hpp"

namespace meniscus::test {
namespace {

TEST(AnyModel, ThreeStagesGiveWhatPlainLoopsDo) {
  for (const Schedule schedule : tested_schedules()) {
    for (const Storage storage : {Storage::dense, Storage::sparse}) {
      const toy::Outcome outcome = toy::run({}, schedule, storage);
      EXPECT_LT(outcome.error, 1e-10);  // the sum over 32,000 populations
      EXPECT_EQ(outcome.steps_per_pass, schedule == Schedule::fused ? 2 : 1);
    }
  }
}

}  // namespace
}  // namespace meniscus::test
