// A problem that a program states in SI is the problem of the same case file.

#include <meniscus/domain/detail/distances.hpp>

#include "support/helpers.hpp"
#include "support/source_files.hpp"

namespace meniscus::test {
namespace {

constexpr StatedUnits thick_liquid{1e-5, 998, 10, 5e-3, 2e-4, 0.07};

Problem example(const std::string& name) {
  return read_case(source_file("apps/examples/" + name)).problem;
}

double difference_after(Index steps, const Problem& one, const Problem& other) {
  return largest_difference(fields_after(one, steps), fields_after(other, steps));
}

Problem drop() {
  Problem problem;
  problem.domain.size = {64, 48};
  problem.initial.regions = {{Phase::liquid, ball({3e-4, 2.4e-4}, 1.5e-4)}};
  return problem;
}

TEST(Si, ANozzleIsThatOfItsCaseFile) {
  Problem nozzle;
  nozzle.domain = {{200, 200}, {true, false}};
  nozzle.force.gravity = {0, -9.81};
  nozzle.force.reference_density = 12;
  const Shape mouth = ball({5.97e-3, 11.94e-3}, 0.5e-3);
  nozzle.sides = {
      {SidePlace::y_max, SideType::velocity, {0, -0.08}, InletProfile::parabolic, Phase::liquid},
      {SidePlace::y_max, SideType::wall},
      {SidePlace::y_min, SideType::outflow}};
  nozzle.sides[0].shape = mouth;
  nozzle.sides[1].wall.contact_angle = 140;
  nozzle.initial.regions = {{Phase::liquid, mouth}};
  const Problem problem = from_si(nozzle, {6e-5, 950, 12, 0.012, 5e-4, 0.021});
  EXPECT_EQ(difference_after(100, problem, example("nozzle-si.toml")), 0);
  EXPECT_EQ(steps_in(0.6, problem.units),
            read_case(source_file("apps/examples/nozzle-si.toml")).steps);
}

TEST(Si, ABoilingPoolIsThatOfItsCaseFile) {
  Problem pool;
  pool.domain = {{200, 200}, {true, false}};
  pool.domain.wall.contact_angle = 45;
  pool.domain.wall.reduced_temperature = 600;
  pool.fluid.eos = Eos::peng_robinson;
  pool.heat.emplace();
  pool.initial.fill = Phase::liquid;
  pool.force.gravity = {0, -1e7};
  pool.force.reference_density = 530;
  pool.sides = {at_gauge_pressure(SidePlace::y_max, 0), {SidePlace::y_min, SideType::wall}};
  pool.sides[1].wall.reduced_temperature = 660;
  pool.sides[1].shape = ball({5e-6, 0}, 1e-6);
  const StatedUnits water{5e-8, 690, 55, 8.2e-5, 2e-5, 0.012, 0, 584, 1.32e6, 6100, 0.53, 0.078};
  EXPECT_EQ(difference_after(100, from_si(pool, water), example("boiling-si.toml")), 0);
}

TEST(Si, BuiltInShapesStayBuiltIn) {
  const auto shapes = [](double m) {
    const Shape post = ball({4 * m, 5 * m}, 2 * m);
    return std::vector{outside_of(post),
                       ellipsoid({4 * m, 5 * m}, {2 * m, 3 * m}),
                       box({m, 2 * m}, {7 * m, 9 * m}),
                       half_space({m, 2 * m}, {1, 2}),
                       cylinder({m, 2 * m}, {1, 1}, 3 * m),
                       repeated(post, {3, 2}, {9 * m, 7 * m})};
  };
  Problem problem = drop();
  for (const Shape& shape : shapes(thick_liquid.spacing)) problem.solids.push_back({shape});
  problem = from_si(problem, thick_liquid);
  const std::vector<Shape> in_nodes = shapes(1);
  for (std::size_t i = 0; i < in_nodes.size(); ++i) {
    const Shape& shape = problem.solids[i].shape;
    EXPECT_TRUE(detail::is_built_in(shape)) << i;
    EXPECT_EQ(shape.inverted, in_nodes[i].inverted) << i;
    EXPECT_EQ(shape.distance({21, 10}), in_nodes[i].distance({21, 10})) << i;
  }
}

TEST(Si, FunctionsTakeMetresAndReturnSi) {
  Problem given = drop();
  given.solids = {{{[](const Vector& x) { return x[1] - 4.5e-5; }}}};
  given.solids[0].wall.velocity = [](const Vector& x) { return Vector{100 * x[0]}; };
  given.force.field = [](const Vector& x) { return Vector{0, 1e6 * x[1]}; };
  given.initial.state = [](const Vector& x) { return NodeState{10 + 1e3 * x[0], {0, 50 * x[1]}}; };
  const Problem problem = from_si(given, thick_liquid);
  const auto unit = [&](Quantity quantity) { return unit_of(quantity, problem.units); };
  const Vector node{20, 10};
  EXPECT_NEAR(problem.solids[0].shape.distance(node), 5.5, 1e-13);
  EXPECT_NEAR(problem.solids[0].wall.velocity(node)[0] * unit(Quantity::velocity), 0.02, 1e-15);
  EXPECT_NEAR(problem.force.field(node)[1] * unit(Quantity::force_density), 100, 1e-12);
  EXPECT_NEAR(problem.initial.state(node).density * unit(Quantity::density), 10.2, 1e-13);
  EXPECT_NEAR(problem.initial.state(node).velocity[1] * unit(Quantity::velocity), 5e-3, 1e-15);
}

TEST(Si, TheSpeedsOfFunctionsBearOnTheTimeStep) {
  const auto fast = [](const Vector& /*position*/) { return Vector{50}; };
  std::vector<Problem> problems(4, drop());
  problems[0].solids = {{box({0, 0}, {6.4e-4, 4e-5}), {{}, {}, fast}}};
  problems[1].domain.periodic[1] = problems[2].domain.periodic[1] = false;
  problems[1].domain.wall.velocity = fast;
  problems[2].sides.emplace_back().at = SidePlace::y_max;
  problems[2].sides[0].wall.velocity = fast;
  problems[3].initial.state = [&](const Vector& x) { return NodeState{10, fast(x)}; };
  for (Problem& problem : problems) {
    EXPECT_LE(50 * from_si(problem, thick_liquid).units->time_step / thick_liquid.spacing, 0.05);
    problem.fluid.model = FluidModel::pseudopotential;
    EXPECT_TRUE(fails_with([&] { from_si(problem, thick_liquid); }, {"the speed 50 m/s"}));
  }
}

TEST(Si, RefusesWhatIsNotInSi) {
  const auto refuses = [](const Problem& problem, const StatedUnits& stated, const char* part) {
    return fails_with([&] { from_si(problem, stated); }, {part});
  };
  EXPECT_TRUE(refuses(from_si(drop(), thick_liquid), thick_liquid, "only once"));
  EXPECT_TRUE(refuses(drop(), {1e-5}, "liquid_density = 998 (in kg/m^3)"));
  EXPECT_TRUE(refuses(drop(), {-1}, "units.spacing is -1"));
  StatedUnits boiling = thick_liquid;
  boiling.latent_heat = 2e6;
  EXPECT_TRUE(refuses(drop(), boiling, "latent_heat is given, but the problem has no heat"));
  EXPECT_EQ(from_si(drop(), {1e-5}, false).units.value().spacing, 1e-5);
  Problem problem = drop();
  problem.fluid.tau = 0.8;
  EXPECT_TRUE(refuses(problem, thick_liquid, "follows from liquid_viscosity"));
  problem = drop();
  problem.scheme.k1 = 0.1;
  EXPECT_TRUE(refuses(problem, thick_liquid, "follows from surface_tension"));
  problem = drop();
  problem.heat.emplace();
  EXPECT_TRUE(refuses(problem, thick_liquid, "saturation_temperature = 373"));
  EXPECT_TRUE(fails_with([] { steps_in(1, std::nullopt); }, {"needs units"}));
  EXPECT_TRUE(fails_with([] { steps_in(-1, Units{}); }, {"the time is -1"}));
}

}  // namespace
}  // namespace meniscus::test
