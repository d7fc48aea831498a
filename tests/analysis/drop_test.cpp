#include <meniscus/analysis/drop.hpp>

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

TEST(Drop, IsMeasuredAsOneBodyAcrossPeriodicSides) {
  Problem problem = two_phase({60, 80});
  problem.initial.state = [](const Vector& x) {
    const double dx = std::remainder(x[0] - 2, 60);
    const double dy = std::remainder(x[1] - 77, 80);
    if (std::hypot(dx, dy) > 12) return NodeState{0.45};
    return NodeState{7.5, {0.01 - 1e-3 * dy, -0.02 + 1e-3 * dx}};
  };
  const Drop drop = measure_drop(Simulation(problem));
  EXPECT_NEAR(drop.center[0], 2, 1e-9);
  EXPECT_NEAR(drop.center[1], 77, 1e-9);
  EXPECT_NEAR(drop.velocity[1], -0.02, 1e-12);
  EXPECT_NEAR(drop.angular_velocity, 1e-3, 1e-12);
  EXPECT_NEAR(drop.spread[0], 12 * 12 / 4.0, 1.5);
}

TEST(Drop, IsMeasuredAsOneBodyAcrossShiftedSides) {
  const std::vector<std::pair<Coordinates, Vector>> cases{
      {{0, 7, 0}, {20, 30, 16}}, {{0, 19, 0}, {3, 1, 16}}, {{0, -13, 17}, {38, 34, 2}}};
  for (const auto& [shift, center] : cases) {
    Problem problem = two_phase({40, 36, 32});
    problem.initial.regions = {{Phase::liquid, ball({20, 18, 16}, 8.3)}};
    const Drop uncut = measure_drop(Simulation(problem));
    problem.domain.shift = shift;
    problem.initial.regions = {{Phase::liquid, ball(center, 8.3)}};
    const Drop drop = measure_drop(Simulation(problem));
    for (int a = 0; a < 3; ++a) {
      EXPECT_NEAR(drop.center[a], center[a], 1e-9);
      EXPECT_NEAR(drop.spread[a], uncut.spread[a], 1e-9);
    }
  }
}

TEST(Drop, HasNoCentreAlongAnAxisThatItSpans) {
  Problem problem = two_phase({60, 80});
  problem.initial.regions = {{Phase::liquid, box({-100, 20}, {100, 41})},
                             {Phase::liquid, ball({10, 30.5}, 20)}};
  const Drop film = measure_drop(Simulation(problem));
  EXPECT_TRUE(std::isnan(film.center[0]) && std::isnan(film.spread[0]));
  EXPECT_TRUE(std::isnan(film.angular_velocity));
  EXPECT_NEAR(film.center[1], 30.5, 1e-9);
  EXPECT_NEAR(film.velocity[0], 0, 1e-12);

  problem.domain.periodic[0] = false;
  EXPECT_GT(measure_drop(Simulation(problem)).center[0], 10);
}

TEST(Drop, IsCutOnlyWhereThereIsNoLiquid) {
  // The tail reaches more than half a period from the head, which has most of the mass.
  Problem problem = two_phase({100, 60});
  problem.initial.state = [](const Vector& x) {
    const bool is_head = x[0] >= 5 && x[0] < 25 && x[1] >= 5 && x[1] < 55;
    const bool is_tail = x[0] >= 25 && x[0] < 95 && x[1] >= 29 && x[1] < 31;
    return NodeState{is_head || is_tail ? 7.5 : 0.45};
  };
  EXPECT_NEAR(measure_drop(Simulation(problem)).center[0], (1000 * 14.5 + 140 * 59.5) / 1140, 1e-9);
}

}  // namespace
}  // namespace meniscus::test
