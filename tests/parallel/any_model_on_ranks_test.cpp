#include "parallel/groups.hpp"
#include "support/toy_model.hpp"

namespace meniscus::test {
namespace {

TEST(AnyModelOnRanks, ThreeStagesGiveWhatPlainLoopsDo) {
  for (const int count : {2, 4}) {
    on_ranks(count, [](const Communicator& group) {
      for (const Schedule schedule : tested_schedules()) {
        for (const Storage storage : {Storage::dense, Storage::sparse})
          EXPECT_LT(toy::run(detail::Ranks(group), schedule, storage).error, 1e-10);
      }
    });
  }
}

}  // namespace
}  // namespace meniscus::test
