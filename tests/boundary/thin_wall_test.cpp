#include <gtest/gtest.h>

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

std::vector<Index> cube_of(int dimension, Index side) {
  return std::vector<Index>(dimension, side);
}

/// A user's own shape: the points within `thickness` / 2 of a sphere or a circle.
Shape shell(const Vector& center, double radius, double thickness) {
  return {[=](const Vector& x) {
    return std::abs(math::norm(math::difference(x, center)) - radius) - thickness / 2;
  }};
}

double mass_where(const Simulation& simulation, const Shape& region) {
  const Fields fields = simulation.fields();
  double mass = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (region.distance(math::position_of(fields.node(i))) < 0) mass += fields.density[i];
  }
  return mass;
}

/// Returns the share of its mass that a region gains, when it starts a twentieth denser.
double leak_from(const Shape& region, Problem problem) {
  problem.initial.state = [=](const Vector& x) {
    return NodeState{region.distance(x) < 0 ? 1.05 : 1.0, {}};
  };
  Simulation simulation(problem);
  const double before = mass_where(simulation, region);
  simulation.advance(100);
  return std::abs(mass_where(simulation, region) / before - 1);
}

TEST(ThinWall, OfAnyShapeAndThicknessKeepsItsChambersMass) {
  for (const int dimension : {2, 3}) {
    const Vector center{7.31, 8.17, dimension == 2 ? 0 : 7.93};
    Problem problem = one_phase(cube_of(dimension, 16));
    EXPECT_GT(leak_from(ball(center, 5.2), problem), 0.01);
    problem.solids = {{shell(center, 5.2, 1e-6)}};
    EXPECT_LT(leak_from(ball(center, 5.2), problem), 1e-13) << dimension;

    // The second plate is one of no thickness, and lies across the periodic boundary.
    for (const double thickness : {0.6, 1e-9}) {
      problem.solids = {{box({6.2, -99, -99}, {6.2 + thickness, 99, 99})},
                        {box({15.5, -99, -99}, {15.5, 99, 99})}};
      EXPECT_LT(leak_from(half_space({6.5, 0}, {1, 0}), problem), 1e-13) << dimension;
    }
  }
}

TEST(ThinWall, SealsWhereItMeetsAWallASymmetryOrACurvedFloor) {
  for (const int dimension : {2, 3}) {
    Problem problem = one_phase(cube_of(dimension, 12));
    problem.domain.periodic = {false, false, true};
    problem.sides = {{SidePlace::y_max, SideType::symmetry}};
    problem.solids = {{ellipsoid({5.3, 5, 0}, {0.05, 40, 0})}};
    EXPECT_LT(leak_from(half_space({5.3, 0}, {1, 0}), problem), 1e-13) << dimension;
    // One shape holds both a thick floor, just under a row of nodes, and the fin on it.
    problem.solids = {
        {{[](const Vector& x) { return std::min(x[1] - 1.97, std::abs(x[0] - 5.3) - 0.01); }}}};
    problem.force.body = {1e-5, 0};
    problem.domain.periodic[0] = true;
    Simulation simulation(problem);
    simulation.advance(3000);
    EXPECT_LT(std::abs(statistics(simulation).momentum[0]) / statistics(simulation).mass, 1e-9);
  }
}

TEST(ThinWall, DividesAStreamUpToItsOutlet) {
  Problem problem = one_phase({20, 16});
  problem.domain.periodic = {false, false, false};
  Side nozzle = inlet(SidePlace::x_min, {0.01, 0});
  nozzle.shape = half_space({0, 7.4}, {0, 1});
  problem.sides = {nozzle, {SidePlace::x_max, SideType::outflow}};
  problem.solids = {{box({-9, 7.3}, {99, 7.5})}};
  Simulation simulation(problem);
  simulation.advance(3000);
  EXPECT_NEAR(side_flows(simulation).at(0).mass_flux, 0.08, 0.003);
  const Fields fields = simulation.fields();
  EXPECT_GT(fields.velocity[fields.index(18, 4)][0], 0.01);
  EXPECT_LT(math::norm(fields.velocity[fields.index(18, 11)]), 1e-5);

  problem.sides[0] = inlet(SidePlace::x_min, {0.01, 0});
  problem.sides[0].profile = InletProfile::parabolic;
  Simulation divided(problem);
  divided.advance(1000);
  const std::vector<Vector> velocity = divided.fields().velocity;
  EXPECT_NEAR(velocity[fields.index(0, 7)][0] / velocity[fields.index(0, 0)][0], 1, 0.01);
}

TEST(ThinWall, BearsTheForceOnTheFluidThatItStops) {
  for (const int dimension : {2, 3}) {
    Problem problem = one_phase(cube_of(dimension, 8));
    problem.solids = {{box({3.2, -99, -99}, {3.4, 99, 99}), {}, "baffle"}};
    problem.force.body = {1e-6, 0};
    Simulation simulation(problem);
    simulation.advance(2000);
    EXPECT_EQ(wall_links(simulation).closed.size(), dimension == 2 ? 8 : 64);
    const double first = solid_loads(simulation).at(0).force[0];
    simulation.advance(1);
    EXPECT_NEAR((first + solid_loads(simulation).at(0).force[0]) / 2, 1e-6 * std::pow(8, dimension),
                1e-12);
  }
}

TEST(ThinWall, InsulatesOrHeatsAsAThickOneDoes) {
  for (const int dimension : {2, 3}) {
    Problem problem = one_phase(cube_of(dimension, 8));
    problem.heat = Heat{};
    problem.domain.periodic[0] = false;
    problem.sides = {{SidePlace::x_min, SideType::wall}};
    problem.sides[0].wall = held_at(1.52);
    problem.solids = {{box({3.2, -99, -99}, {3.4, 99, 99})}};
    const auto temperature_at = [&](Index x) {
      Simulation simulation(problem);
      simulation.advance(3000);
      return simulation.fields().temperature[x];
    };
    EXPECT_NEAR(temperature_at(3), 1.52, 1e-5);
    EXPECT_NEAR(temperature_at(4), 1.5, 1e-5);
    problem.solids[0].wall = held_at(1.51);
    EXPECT_NEAR(temperature_at(2), 1.52 - 0.01 * 2.5 / 3.7, 2e-5);
    EXPECT_NEAR(temperature_at(6), 1.51, 1e-5);
  }
}

TEST(ThinWall, ThatMovesIsWarnedOf) {
  Problem problem = one_phase({6, 8});
  problem.solids = {{box({-9, 3.3}, {99, 3.4})}};
  EXPECT_TRUE(Simulation(problem).warnings().empty());
  problem.solids[0].wall.velocity = [](const Vector&) { return Vector{0.01}; };
  EXPECT_NE(Simulation(problem).warnings().at(0).find("does not move"), std::string::npos);
}

TEST(ThinWall, IsNotWhereAChannelTouchesItsImageOrASide) {
  Problem problem = one_phase({10, 8});
  problem.solids = {{outside_of(box({-0.5, 1.5}, {9.5, 5.5}))}};
  EXPECT_TRUE(wall_links(Simulation(problem)).closed.empty());
  problem.solids = {{outside_of(box({-0.499, 1.5}, {9.5, 5.5}))}};
  EXPECT_EQ(wall_links(Simulation(problem)).closed.size(), 4);
}

TEST(ThinWall, IsNotAChordOfAThickSolid) {
  Problem problem = one_phase({24, 24});
  problem.solids = {{ball({11.5, 12}, 8.01)}};
  EXPECT_TRUE(wall_links(Simulation(problem)).closed.empty());
  problem.solids = {{ball({11.5, 12}, 0.3)}};
  EXPECT_EQ(wall_links(Simulation(problem)).closed, std::vector<Index>{3 * (11 + Index{24} * 12)});
}

}  // namespace
}  // namespace meniscus::test
