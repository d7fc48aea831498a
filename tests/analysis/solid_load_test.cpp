#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// The mean of two steps is free of the staggered momentum.
SolidLoad settled_load(Simulation& simulation, Index steps, std::size_t body = 0) {
  simulation.advance(steps);
  const SolidLoad first = solid_loads(simulation).at(body);
  simulation.advance(1);
  const SolidLoad second = solid_loads(simulation).at(body);
  return {first.name, math::scaled(math::moved(first.force, second.force, 1), 0.5),
          math::scaled(math::moved(first.torque, second.torque, 1), 0.5)};
}

Vector bare_momentum(const Simulation& simulation) {
  const Fields fields = simulation.fields();
  std::vector<Coordinates> nodes(fields.density.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) nodes[i] = fields.node(i);
  const std::vector<double> f = populations_at(simulation, nodes);
  const std::vector<Coordinates> velocities = lattice_velocities(simulation);
  Vector sum{};
  for (std::size_t i = 0; i < f.size(); ++i)
    sum = math::moved(sum, math::position_of(velocities[i % velocities.size()]), f[i]);
  return sum;
}

TEST(SolidLoads, AreExactlyTheMomentumThatTheFluidLoses) {
  for (const int dimension : {2, 3}) {
    Problem problem = among_specks(dimension);
    problem.domain.periodic = {true, true, true};
    problem.domain.wall = {};
    problem.force = {};
    for (Solid& solid : problem.solids) solid.name = "all";
    Simulation simulation(problem);
    simulation.advance(20);
    // A step adds the whole force at its start, and the velocity holds half of the present force.
    const Vector before = math::moved(math::scaled(statistics(simulation).momentum, 2),
                                      bare_momentum(simulation), -1);
    simulation.advance(1);
    const Vector after = math::moved(math::scaled(statistics(simulation).momentum, 2),
                                     bare_momentum(simulation), -1);
    const Vector lost = math::difference(before, after);
    EXPECT_GT(math::norm(lost), 1);
    EXPECT_LT(math::norm(math::difference(lost, solid_loads(simulation).at(0).force)), 1e-10);
  }
}

TEST(SolidLoads, GiveArchimedesBuoyancy) {
  for (const int dimension : {2, 3}) {
    Problem problem =
        two_phase(dimension == 2 ? std::vector<Index>{60, 60} : std::vector<Index>{30, 30, 30});
    problem.domain.periodic = {false, false, false};
    problem.initial.fill = Phase::liquid;
    problem.force.gravity = {0, -1e-5};
    const double radius = dimension == 2 ? 15.2 : 9.2;
    const Vector center = dimension == 2 ? Vector{28.3, 30.1} : Vector{14.3, 14.6, 15.1};
    problem.solids = {{ball(center, radius), {}, "float", math::moved(center, {1, 0, 0}, -10)}};
    Simulation simulation(problem);
    const SolidLoad load = settled_load(simulation, dimension == 2 ? 12000 : 2000);
    const double weight = 1e-5 * density_near(simulation, {2, center[1], center[2]}) *
                          math::unit_ball_volume(dimension) * std::pow(radius, dimension);
    RecordProperty("ratio" + std::to_string(dimension), std::to_string(load.force[1] / weight));
    EXPECT_NEAR(load.force[1] / weight, 1, 0.02);
    EXPECT_NEAR(load.force[0] / weight, 0, 0.01);
    EXPECT_NEAR(load.torque[2] / load.force[1], 10, 0.1);
  }
}

/// Bodies of several shapes stand on a floor at y = 1.7, or on the domain's wall, in either order.
std::vector<Problem> bodies_on_floors(int dimension) {
  std::vector<Problem> problems;
  for (Index k = 0; k < 12; ++k) {
    Problem problem =
        two_phase(dimension == 2 ? std::vector<Index>{24, 12} : std::vector<Index>{18, 12, 18});
    problem.domain.periodic[1] = false;
    const auto random = [&](Index i) { return math::random_at({k, i, 0}, 3); };
    const Vector center{8 + random(0), 5 * random(1) - 3, dimension == 2 ? 0 : 8 + random(2)};
    const Vector half{3 + random(3), 6, dimension == 2 ? 0 : 3.2};
    problem.solids = {{k % 4 == 3
                           ? box(math::difference(center, half), math::moved(center, half, 1))
                           : ball(center, 6 + random(3)),
                       {},
                       "body"}};
    if (k % 3 != 0)
      problem.solids.insert(problem.solids.begin() + k % 3 - 1, {half_space({0, 1.7}, {0, 1})});
    problems.push_back(problem);
  }
  return problems;
}

TEST(SolidLoads, VanishAtRestAtTheReferencePressure) {
  for (const int dimension : {2, 3}) {
    for (Problem problem : bodies_on_floors(dimension)) {
      problem.initial.fill = dimension == 2 ? Phase::gas : Phase::liquid;
      Simulation simulation(problem);
      const SolidLoad load = settled_load(simulation, 2);
      EXPECT_LT(math::norm(load.force) + math::norm(load.torque), 1e-10);
    }
  }
}

TEST(SolidLoads, PushABodyOnAFloorOnlyDownwardsAtAnyOtherPressure) {
  for (const int dimension : {2, 3}) {
    for (Problem problem : bodies_on_floors(dimension)) {
      problem.initial.fill =
          1.02 *
          derive_properties(problem.fluid, problem.scheme).two_phase.value().lattice.liquid_density;
      Simulation simulation(problem);
      const Vector force = settled_load(simulation, 2).force;
      EXPECT_LT(force[1], -0.01);
      EXPECT_LT(std::hypot(force[0], force[2]), 1e-11);
    }
  }
}

TEST(SolidLoads, AreTheWeightOfTheDisplacedFluidLessThePressureOnTheFoot) {
  // Only a gas without an interaction force comes wholly to rest beside a wall, under a force.
  Problem problem = one_phase({16, 12});
  problem.fluid = {};
  problem.fluid.scale = 1;
  problem.fluid.temperature = (1 - 1e-9) / 3;
  problem.fluid.a = problem.fluid.b = 1e-12;
  problem.domain.periodic[1] = false;
  problem.force.body = {0, -1e-6};
  problem.solids = {{box({4.5, -9}, {10.5, 3.5}), {}, "block"},
                    {ball({13.2, 7.1}, 2.3), {}, "float"}};
  Simulation simulation(problem);
  const Vector on_block = settled_load(simulation, 8000).force;
  const auto& pressure = simulation.properties().pressure;
  const double at_top = pressure(density_near(simulation, {1, 3})) - 0.5e-6 - pressure(1);
  EXPECT_NEAR(on_block[0], 0, 1e-13);
  EXPECT_NEAR(on_block[1], -6 * at_top, 1e-13);
  const auto displaced = static_cast<double>(16 * 12 - 6 * 4 - simulation.fluid_nodes());
  EXPECT_NEAR(settled_load(simulation, 0, 1).force[1], 1e-6 * displaced, 1e-13);
}

TEST(SolidLoads, BearTheWeightOfAHangingDrop) {
  Problem problem = two_phase({90, 100});
  problem.domain.periodic = {false, false, false};
  problem.scheme = {Source::invariant};
  problem.solids = {{box({19.5, 74.5}, {69.5, 82.5}), {70}, "plate"}};
  problem.initial.regions = {{Phase::liquid, ellipsoid({44.5, 66}, {20, 14})}};
  problem.force.gravity = {0, -2e-5};
  Simulation simulation(problem);
  const SolidLoad load = settled_load(simulation, 40000);
  // The vapour buoys up both the drop and the plate.
  const double vapour = density_near(simulation, {5, 50});
  const double liquid =
      statistics(simulation).mass - vapour * static_cast<double>(simulation.fluid_nodes());
  const double weight = 2e-5 * (liquid - vapour * 50 * 8);
  RecordProperty("ratio", std::to_string(-load.force[1] / weight));
  EXPECT_GT(liquid, 1500);
  EXPECT_NEAR(-load.force[1] / weight, 1, 0.02);
}

TEST(SolidLoads, GiveTheTorqueOfCouetteFlowAcrossAPeriodicBoundary) {
  Problem problem = one_phase({70, 70});
  const Vector center{1.3, 34.6};
  Wall turning;
  turning.velocity = [=](const Vector& x) {
    return math::cross({0, 0, 5e-4}, {std::remainder(x[0] - center[0], 70), x[1] - center[1], 0});
  };
  problem.solids = {{ball(center, 15), turning, "rotor"},
                    {outside_of(ball(center, 30)), {}, "stator"}};
  Simulation simulation(problem);
  const double torque = 4 * math::pi * 0.1 * 5e-4 * 15 * 15 * 30 * 30 / (30 * 30 - 15 * 15);
  const double measured = settled_load(simulation, 4000).torque[2];
  RecordProperty("ratio", std::to_string(-measured / torque));
  EXPECT_NEAR(measured / torque, -1, 0.01);
  EXPECT_NEAR(solid_loads(simulation).at(1).torque[2] / torque, 1, 0.01);
}

}  // namespace
}  // namespace meniscus::test
