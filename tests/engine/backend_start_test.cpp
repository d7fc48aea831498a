#include <meniscus/engine/detail/backend_start.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

testing::AssertionResult is_unfit(const std::string& built_for, const std::string& card,
                                  const std::vector<std::string>& parts = {}) {
  return fails_with<RunError>(
      [&] {
        detail::require_card_for(built_for, {{"Card", card, "", 1e9}}, 0);
      },
      parts);
}

TEST(WrongCard, IsToldTheCommandThatRebuilds) {
  EXPECT_TRUE(is_unfit("sm_80", "sm_90", {"sm_80", "Card", "quickstart build cuda --arch sm_90"}));
  EXPECT_TRUE(is_unfit("gfx908", "gfx90a", {"quickstart build hip --arch gfx90a"}));
}

TEST(WrongCard, IsOneOfAnotherGenerationOrAnEarlierMember) {
  EXPECT_TRUE(is_unfit("sm_90", "sm_80"));
  EXPECT_TRUE(is_unfit("sm_89", "sm_86"));
  EXPECT_TRUE(is_unfit("sm_90", "sm_100"));
  EXPECT_TRUE(is_unfit("sm_100", "sm_120"));
  EXPECT_TRUE(is_unfit("gfx940", "gfx942"));
  EXPECT_FALSE(is_unfit("sm_80", "sm_89"));
  EXPECT_FALSE(is_unfit("sm_100", "sm_103"));
  EXPECT_FALSE(is_unfit("gfx90a", "gfx90a"));
  EXPECT_FALSE(is_unfit("", "sm_90"));
}

}  // namespace
}  // namespace meniscus::test
