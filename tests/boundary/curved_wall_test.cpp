#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

/// Circular Couette flow between a rotating inner wall and a resting outer one. The centre is
/// offset so that the flow shares no symmetry with the grid.
struct Couette {
  double inner;
  double speed;

  [[nodiscard]] Vector center() const { return {2 * inner + 2.21, 2 * inner + 1.87}; }

  [[nodiscard]] Vector exact(const Vector& x) const {
    const Vector r = detail::difference(x, center());
    const double turning = speed / inner * (4 * inner * inner / detail::dot(r, r) - 1) / 3;
    return {-turning * r[1], turning * r[0]};
  }

  void build(Problem& problem) const {
    const auto side = static_cast<Index>(4 * inner + 5);
    problem.domain.size = {side, side};
    problem.solids = {{ball(center(), inner), {}}, {outside_of(ball(center(), 2 * inner)), {}}};
    problem.solids[0].wall.velocity = [*this](const Vector& x) { return exact(x); };
  }

  [[nodiscard]] double error_of(const Problem& problem) const {
    Simulation simulation(problem);
    EXPECT_TRUE(
        run_to_steady_state(simulation, {1e-8, 100000, std::lround(10 * inner), true, 20, 1000})
            .converged);
    const Fields fields = simulation.fields();
    double error = 0;
    double size = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.is_solid(i)) continue;
      const Vector u = exact(detail::position_of(fields.node(i)));
      error += std::pow(detail::norm(detail::difference(fields.velocity[i], u)), 2);
      size += detail::dot(u, u);
    }
    return std::sqrt(error / size);
  }
};

TEST(CurvedWall, CircularCouetteFlowConvergesAtSecondOrder) {
  std::vector<double> errors;
  for (const double inner : {8, 16, 32, 64}) {
    const Couette couette{inner, 0.08 / inner};
    Problem problem = one_phase({});
    couette.build(problem);
    errors.push_back(couette.error_of(problem));
    RecordProperty("error_" + std::to_string(std::lround(inner)), std::to_string(errors.back()));
  }
  for (std::size_t i = 1; i < errors.size(); ++i)
    EXPECT_GT(std::log2(errors[i - 1] / errors[i]), 1.85);
  EXPECT_LT(errors.back(), 2e-4);
}

TEST(CurvedWall, IsAsAccurateNextToLiquid) {
  const Couette couette{16, 0.005};
  Problem problem = two_phase({});
  problem.fluid.reduced_temperature = 0.5;
  problem.initial.fill = Phase::liquid;
  couette.build(problem);
  const double liquid =
      derive_properties(problem.fluid, problem.scheme).two_phase->lattice.liquid_density;
  for (Solid& solid : problem.solids) solid.wall.density = liquid;
  EXPECT_LT(couette.error_of(problem), 3e-3);
}

TEST(CurvedWall, KeepsTheMassOverALongRunWithLiquidAgainstIt) {
  const Couette couette{14, 0.02};
  Problem problem = two_phase({});
  couette.build(problem);
  problem.solids[0].wall.density = 3;
  problem.solids[1].wall.density = 1;
  problem.initial.regions = {{Phase::liquid, ball({30, 48}, 13)}};
  Simulation simulation(problem);
  const double mass = statistics(simulation).mass;
  simulation.advance(200000);
  EXPECT_NEAR(statistics(simulation).mass / mass, 1, 1e-11);
  EXPECT_GT(statistics(simulation).liquid_nodes, 100);
}

TEST(CurvedWall, SurvivesLiquidRightBesideADryWall) {
  const Couette couette{20, 0.01};
  Problem problem = two_phase({});
  problem.fluid.reduced_temperature = 0.5;
  problem.scheme.epsilon = 1.895;
  couette.build(problem);
  for (Solid& solid : problem.solids) solid.wall.density = 0.076;
  problem.initial.regions = {{Phase::liquid, ball(couette.center(), 37)},
                             {Phase::gas, ball(couette.center(), 23)}};
  Simulation simulation(problem);
  simulation.advance(5000);
  EXPECT_LT(statistics(simulation).max_speed, 0.05);
}

TEST(CurvedWall, AFlatOneBetweenNodesSitsWhereItIsPut) {
  for (const double gap : {0.05, 0.3, 0.5, 0.9}) {
    Problem problem = one_phase({2, 24});
    problem.domain.periodic = {true, false};
    problem.domain.wall.velocity = [](const Vector&) { return Vector{0.05}; };
    problem.solids = {{half_space({0, 3 - gap}, {0, 1}), {}}};
    Simulation simulation(problem);
    ASSERT_TRUE(run_to_steady_state(simulation).converged);
    const Fields fields = simulation.fields();
    EXPECT_NEAR(fields.velocity[fields.index(0, 3)][0], 0.05 * gap / (20.5 + gap), 1e-7) << gap;
  }
}

TEST(CurvedWall, EachSolidHasItsOwnVirtualDensity) {
  Problem problem = one_phase({40, 1});
  problem.solids = {{box({-1, -9}, {2.5, 9}), {{}, 0.9}}, {box({36.5, -9}, {38.5, 9}), {{}, 1.1}}};
  const Fields fields = fields_after(problem, 5000);
  EXPECT_LT(fields.density[3], fields.density[20] - 0.01);
  EXPECT_GT(fields.density[36], fields.density[20] + 0.01);
}

TEST(CurvedWall, MayNotMoveThroughItself) {
  Problem problem = one_phase({40, 40});
  problem.solids = {{ball({20, 20}, 8), {}}};
  problem.solids[0].wall.velocity = [](const Vector&) { return Vector{0.01}; };
  EXPECT_TRUE(is_refused(problem, {"wall's velocity", "along the surface"}));
}

}  // namespace
}  // namespace meniscus::test
