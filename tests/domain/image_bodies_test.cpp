// Solids of several minerals, and fluids, that come from images.

#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

Shape pixels_of(const Shape& exact) {
  return of_nodes([exact](const Vector& x) { return exact.distance(x) <= 0; });
}

/// Returns the two halves of a disc, which meet along a slanted line.
std::vector<Shape> halves_of(const Shape& disc) {
  std::vector<Shape> halves;
  for (const bool left : {true, false}) {
    halves.push_back(of_nodes([=](const Vector& x) {
      return disc.distance(x) <= 0 && (x[0] + 0.4 * x[1] < 30.1) == left;
    }));
  }
  return halves;
}

TEST(Minerals, ThatTouchHaveTheWallsOfOneBodyAndTheirOwnForces) {
  Problem problem = one_phase({44, 40});
  problem.force.body = {1e-5, 4e-6};
  const Shape disc = ball({22.2, 19.6}, 11.3);
  const auto run_with = [&](const std::vector<Shape>& shapes) {
    problem.solids.clear();
    for (const Shape& shape : shapes)
      problem.solids.push_back({shape, {}, "part" + std::to_string(problem.solids.size())});
    Simulation simulation(problem);
    simulation.advance(200);
    return std::pair(simulation.fields(), solid_loads(simulation));
  };
  std::vector<Shape> halves = halves_of(disc);
  const Fields whole = run_with({smoothed(disc, problem.domain)}).first;
  const auto [joined, loads] = run_with(smoothed_together(halves, problem.domain));
  EXPECT_LT(largest_difference(joined, whole), 1e-12);
  const Fields apart =
      run_with({smoothed(halves[0], problem.domain), smoothed(halves[1], problem.domain)}).first;
  EXPECT_GT(largest_difference(apart, whole), 1e-6);

  std::swap(halves[0], halves[1]);
  const std::vector<SolidLoad> swapped = run_with(smoothed_together(halves, problem.domain)).second;
  for (const int part : {0, 1})
    EXPECT_NEAR(loads[part].force[0], swapped[1 - part].force[0], 1e-10);
}

TEST(Minerals, EachHoldsItsOwnNodesAndTheLastOneWins) {
  const Domain domain{{44, 40}};
  const Shape first = ball({18, 20}, 9);
  const Shape second = ball({27, 20}, 7);
  const std::vector<Shape> parts = smoothed_together({first, second}, domain);
  for (Index n = 0; n < Index{44} * 40; ++n) {
    const Vector node = math::position_of({n % 44, n / 44, 0});
    ASSERT_EQ(parts[1].distance(node) <= 0, second.distance(node) <= 0);
    ASSERT_EQ(parts[0].distance(node) <= 0, first.distance(node) <= 0 && second.distance(node) > 0);
  }
}

TEST(ImageFluid, HasTheDistanceOfTheTrueSurfaceFarIntoBothPhases) {
  for (const Domain& domain : {Domain{{90, 80}}, Domain{{40, 40, 40}}}) {
    const bool is_flat = domain.size.size() == 2;
    const Shape exact = is_flat ? ball({45.2, 39.7}, 20.3) : ball({19.7, 19.4, 19.6}, 12.2);
    const Shape found = smoothed_fluid(pixels_of(exact), domain, {});
    double worst = 0;
    for (Index n = 0; n < domain.size[0] * domain.size[1]; ++n) {
      const Vector node =
          math::position_of({n % domain.size[0], n / domain.size[0], is_flat ? 0 : 17});
      const double distance = exact.distance(node);
      if (distance > -9 && distance < 18)
        worst = std::max(worst, std::abs(found.distance(node) - distance));
    }
    RecordProperty(is_flat ? "disc" : "sphere", std::to_string(worst));
    EXPECT_LT(worst, 0.25);
  }
}

double peak_speed_from(Problem problem, const Shape& liquid) {
  problem.initial.regions = {{Phase::liquid, liquid}};
  Simulation simulation(problem);
  double peak = 0;
  for (int step = 0; step < 150; ++step) {
    simulation.advance(1);
    peak = std::max(peak, statistics(simulation).max_speed);
  }
  return peak;
}

TEST(ImageFluid, StartsAlmostAsCalmlyAsTheExactShape) {
  Problem free_drop = two_phase({80, 80});
  Problem on_wall = free_drop;
  const Shape floor = half_space({0, 36.3}, {-0.2, 1});
  on_wall.domain.periodic = {false, false};
  on_wall.solids = {{floor}};
  const Shape drop = ball({40.2, 43.7}, 20.3);
  for (const Problem& problem : {free_drop, on_wall}) {
    const Shape label = of_nodes([&](const Vector& x) {
      return drop.distance(x) <= 0 && (problem.solids.empty() || floor.distance(x) > 0);
    });
    const double exact = peak_speed_from(problem, drop);
    const double found =
        peak_speed_from(problem, smoothed_fluid(label, problem.domain, problem.solids));
    RecordProperty(problem.solids.empty() ? "free" : "wall",
                   std::to_string(exact) + " " + std::to_string(found));
    EXPECT_LT(found, 1.1 * exact);
  }
}

TEST(ImageFluid, LeavesNoFilmOnAWallAndDoesNotReachThroughIt) {
  Problem problem = two_phase({40, 30});
  const auto radius = [](const Vector& x) { return std::hypot(x[0] - 20, x[1] - 15); };
  problem.solids = {{of_nodes([&](const Vector& x) { return std::abs(radius(x) - 9) < 1; })}};
  const Shape label = of_nodes([&](const Vector& x) { return radius(x) <= 8; });
  problem.initial.regions = {
      {Phase::liquid, smoothed_fluid(label, problem.domain, problem.solids)}};
  const Fields fields = Simulation(problem).fields();
  const double liquid = fields.density[fields.index(20, 15)];
  const double gas = fields.density[0];
  EXPECT_GT(liquid, 10 * gas);
  for (std::size_t n = 0; n < fields.density.size(); ++n) {
    if (fields.is_solid(n)) continue;
    const bool is_within = radius(math::position_of(fields.node(n))) <= 8;
    ASSERT_NEAR(fields.density[n], is_within ? liquid : gas, 1e-12);
  }
}

}  // namespace
}  // namespace meniscus::test
