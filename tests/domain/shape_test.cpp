#include <meniscus/domain/detail/grid.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Shape, Distances) {
  EXPECT_DOUBLE_EQ(ball({1, 2}, 2).distance({4, 6}), 3);
  EXPECT_DOUBLE_EQ(box({0, 0}, {4, 10}).distance({7, 14}), 5);
  EXPECT_DOUBLE_EQ(box({0, 0}, {4, 10}).distance({1, 5}), -1);
  EXPECT_DOUBLE_EQ(half_space({0, 3}, {0, 2}).distance({9, 1}), -2);
  EXPECT_DOUBLE_EQ(cylinder({0, 0, 0}, {0, 0, 3}, 1).distance({3, 4, 17}), 4);
}

TEST(Shape, RefusesWhatIsNoShape) {
  EXPECT_TRUE(fails_with([] { ball({}, 0); }, {"radius"}));
  EXPECT_TRUE(fails_with([] { box({5, 0}, {4, 1}); }, {"max", "min"}));
  EXPECT_TRUE(fails_with([] { half_space({}, {}); }, {"normal is zero"}));
}

TEST(Grid, ABallContinuesAcrossPeriodicSidesOnly) {
  const detail::Grid grid(Domain{{20, 10}, {true, false}});
  EXPECT_DOUBLE_EQ(grid.distance(ball({1, 1}, 3), {19, 1}), -1);
  EXPECT_DOUBLE_EQ(grid.distance(outside_of(ball({1, 1}, 3)), {19, 1}), 1);
  EXPECT_DOUBLE_EQ(grid.distance(ball({1, 1}, 3), {1, 9}), 5);
}

TEST(Grid, AShiftedPeriodicBoundaryMovesAlongX) {
  const detail::Grid grid(Domain{{20, 10}, {true, true}, {0, -3}});
  EXPECT_EQ(grid.wrap({1, 10}), (Coordinates{18, 0}));
  EXPECT_EQ(grid.wrap({18, -1}), (Coordinates{1, 9}));
  EXPECT_DOUBLE_EQ(grid.distance(ball({10, 10}, 2), {7, 0}), -2);
}

}  // namespace
}  // namespace meniscus::test
