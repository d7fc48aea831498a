#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

constexpr Index box_side = 16;

/// Returns a problem whose wall consists of the nodes with x[a] + sign x[b] = 0, modulo the side
/// length. Their cells touch only at corners or edges.
Problem behind_diagonal(int dimension, std::size_t a, std::size_t b, double sign) {
  std::vector<Index> size(dimension, 3);
  size[a] = size[b] = box_side;
  Problem problem = one_phase(size);
  problem.solids = {{of_nodes(
      [=](const Vector& x) { return std::remainder(x[a] + sign * x[b], box_side) == 0; })}};
  problem.force.body[a] = 1e-6;
  problem.force.body[b] = sign * 1e-6;
  return problem;
}

TEST(DiagonalWall, StopsTheFlowAcrossItInEveryPlane) {
  struct Plane {
    int dimension;
    std::size_t a, b;
  };
  for (const auto [dimension, a, b] : {Plane{2, 0, 1}, {3, 0, 1}, {3, 0, 2}, {3, 1, 2}}) {
    for (const double sign : {1, -1}) {
      for (const Schedule schedule : tested_schedules()) {
        Simulation simulation(behind_diagonal(dimension, a, b, sign),
                              {Precision::float64, schedule});
        simulation.advance(4000);
        // The test uses the total momentum, because individual nodes keep a tiny velocity, as they
        // do at any wall that balances a force.
        const Statistics end = statistics(simulation);
        EXPECT_LT(detail::norm(end.momentum) / end.mass, 1e-13) << dimension << a << b << sign;
      }
    }
  }
}

TEST(DiagonalWall, LetsTheFlowPassAlongItAsAThickOneDoes) {
  Problem thin = behind_diagonal(2, 0, 1, 1);
  thin.force.body = {1e-6, -1e-6};
  // The reference has the same channel in a domain twice as large, so that a thick wall separates
  // it from its periodic image.
  Problem thick = thin;
  thick.domain.size = {2 * box_side, 2 * box_side};
  thick.solids = {{of_nodes([](const Vector& x) {
    const double across = std::fmod(x[0] + x[1], 2 * box_side);
    return across == 0 || across >= box_side;
  })}};
  const auto peak_speed = [](const Problem& problem) {
    Simulation simulation(problem);
    simulation.advance(4000);
    return statistics(simulation).max_speed;
  };
  EXPECT_NEAR(peak_speed(thin) / peak_speed(thick), 1, 1e-9);
}

TEST(DiagonalWall, KeepsEachChambersMass) {
  for (const int dimension : {2, 3}) {
    Problem problem =
        one_phase(dimension == 2 ? std::vector<Index>{16, 16} : std::vector<Index>{16, 16, 3});
    problem.domain.periodic = {false, false, true};
    problem.solids = {{of_nodes([](const Vector& x) { return x[0] == x[1]; })}};
    problem.initial.state = [](const Vector& x) { return NodeState{x[0] > x[1] ? 1.05 : 1}; };
    const Fields fields = fields_after(problem, 501);
    double mass = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.node(i)[0] > fields.node(i)[1]) mass += fields.density[i];
    }
    EXPECT_NEAR(mass / (120 * (dimension == 2 ? 1 : 3)), 1.05, 1e-12);
  }
}

TEST(DiagonalWall, KeepsTheMassAmongCurvedWalls) {
  for (const int dimension : {2, 3}) {
    Simulation simulation(among_specks(dimension));
    const double before = statistics(simulation).mass;
    simulation.advance(301);
    EXPECT_NEAR(statistics(simulation).mass / before, 1, 1e-12);
  }
}

}  // namespace
}  // namespace meniscus::test
