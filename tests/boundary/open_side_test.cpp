#include "support/helpers.hpp"

namespace meniscus::test {
namespace {

constexpr Index far = 1000;

Problem open_along_x(const std::vector<Index>& size, Phase fill, bool has_walls = false) {
  Problem problem = two_phase(size);
  problem.scheme.epsilon.reset();
  problem.domain.periodic = {false, !has_walls, true};
  problem.initial.fill = fill;
  return problem;
}

double mass_entered(const Simulation& simulation) {
  double sum = 0;
  for (const SideFlow& flow : side_flows(simulation)) sum += flow.mass_in;
  return sum;
}

TEST(OpenSides, LeaveAUniformStreamAloneAtEveryEdgeAndCorner) {
  for (const Phase phase : {Phase::gas, Phase::liquid}) {
    for (const std::vector<Index>& size : {std::vector<Index>{9, 7}, {7, 6, 5}}) {
      Problem problem = open_along_x(size, phase);
      problem.domain.periodic = {false, false, false};
      const Vector u{0.02, -0.01, size.size() == 3 ? 0.005 : 0};
      problem.initial.velocity = u;
      problem.sides = {inlet(SidePlace::x_min, u),
                       {SidePlace::x_max, SideType::outflow},
                       at_gauge_pressure(SidePlace::y_min, 0),
                       inlet(SidePlace::y_max, u)};
      if (size.size() == 3) {
        problem.sides.push_back(at_gauge_pressure(SidePlace::z_min, 0));
        problem.sides.push_back({SidePlace::z_max, SideType::outflow});
      }
      EXPECT_LT(largest_difference(fields_after(problem, 200), fields_after(problem, 0)), 1e-10);
    }
  }
}

TEST(OpenSides, BalanceTheMassToRoundOffInEveryForm) {
  for (const int dimension : {2, 3}) {
    for (const Problem& course : open_courses(dimension)) {
      std::vector<Problem> problems = in_our_own_forms(course);
      problems.resize(dimension == 2 ? 4 : 1);
      problems.push_back(course);
      for (const Problem& problem : problems) {
        Simulation simulation(problem);
        const double before = statistics(simulation).mass;
        simulation.advance(150);
        EXPECT_GT(std::abs(mass_entered(simulation)), 1);
        EXPECT_NEAR(statistics(simulation).mass - before, mass_entered(simulation), 1e-12 * before);
      }
    }
  }
}

TEST(OpenSides, AreTheSameInBothSchedulesAndNearlySoInSinglePrecision) {
  for (const int dimension : {2, 3}) {
    for (const Problem& problem : open_courses(dimension)) {
      const Fields fused = fields_after(problem, 61, {Precision::float64, Schedule::fused});
      EXPECT_LT(largest_difference(fused,
                                   fields_after(problem, 61, {Precision::float64, Schedule::node})),
                1e-11);
      EXPECT_LT(largest_difference(fused, fields_after(problem, 61, {Precision::float32})), 1e-3);
    }
  }
}

TEST(OpenSides, DriveThePoiseuilleFluxThroughASlit) {
  for (const Phase phase : {Phase::gas, Phase::liquid}) {
    for (const std::vector<Index>& size : {std::vector<Index>{48, 16}, {48, 16, 2}}) {
      Problem problem = open_along_x(size, phase, true);
      const double drop = phase == Phase::gas ? 1e-5 : 1e-3;
      problem.sides = {at_gauge_pressure(SidePlace::x_min, drop),
                       at_gauge_pressure(SidePlace::x_max, 0)};
      Simulation simulation(problem);
      simulation.advance(8000);
      const double flux = drop / 48 * 16 * 16 * 16 / (12 * simulation.properties().viscosity) *
                          (size.size() == 3 ? 2 : 1);
      EXPECT_NEAR(side_flows(simulation)[0].mass_flux / flux, 1, 0.005);
      // The first node lies half a spacing from the side.
      const double pressure = simulation.properties().pressure(density_near(simulation, {0, 8}));
      const double saturation = simulation.properties().two_phase.value().lattice.pressure;
      EXPECT_NEAR((pressure - saturation) / drop, 47.5 / 48, 0.003);
    }
  }
}

TEST(OpenSides, TakeBackflow) {
  for (const Side& outlet :
       {Side{SidePlace::x_max, SideType::outflow}, at_gauge_pressure(SidePlace::x_max, 0)}) {
    Problem problem = open_along_x({40, 20}, Phase::liquid, true);
    problem.sides = {inlet(SidePlace::x_min, {-0.03, 0}), outlet};
    Simulation simulation(problem);
    simulation.advance(8000);
    const std::vector<SideFlow> flows = side_flows(simulation);
    double sucked = 0;
    for (Index y = 0; y < 20; ++y) sucked += 0.03 * states_at(simulation, {{0, y}})[0].density;
    EXPECT_NEAR(flows[1].mass_flux / sucked, 1, 1e-4);
    EXPECT_NEAR(flows[0].mass_flux / flows[1].mass_flux, -1, 1e-4);
  }
}

TEST(OpenSides, BringInTheirOwnPhaseWithBackflow) {
  Problem problem = open_along_x({120, 2}, Phase::gas);
  problem.initial.velocity = {-0.01, 0};
  problem.initial.regions = {{Phase::liquid, half_space({95, 0}, {-1, 0}), {-0.01, 0}}};
  problem.sides = {inlet(SidePlace::x_min, {-0.01, 0}), {SidePlace::x_max, SideType::outflow}};
  const Fields fields = fields_after(problem, 4000);
  EXPECT_LT(fields.density[fields.index(115, 0)], 1);
  EXPECT_GT(*std::max_element(fields.density.begin(), fields.density.end()), 6);
}

TEST(OpenSides, BearAMeniscusThatAWettingChannelHoldsAtTheSide) {
  Problem problem = open_along_x({120, 50}, Phase::gas, true);
  problem.domain.wall.contact_angle = 40;
  problem.fluid.reduced_temperature = 0.5;
  problem.fluid.interface_width = 5;
  problem.scheme.source = Source::invariant;
  problem.initial.regions = {{Phase::liquid, box({50, -far}, {90, far})}};
  problem.force.gravity = {2e-5, 0};
  problem.sides = {at_gauge_pressure(SidePlace::x_min, 0), at_gauge_pressure(SidePlace::x_max, 0)};
  Simulation simulation(problem);
  simulation.advance(30000);
  const Statistics end = statistics(simulation);
  EXPECT_GT(end.liquid_nodes, 500);
  EXPECT_LT(end.max_speed, 0.1);
}

TEST(OpenSides, LetVorticesLeave) {
  Problem problem = one_phase({140, 80}, 0.52);
  problem.domain.periodic = {false, true, true};
  problem.initial.velocity = {0.05, 0.002};
  problem.solids = {{ball({60, 40.3}, 12)}};
  Side reservoir{SidePlace::x_max, SideType::pressure};
  reservoir.pressure = derive_properties(problem.fluid).pressure(1);
  reservoir.response_steps = 4;
  for (const Side& outlet : {reservoir, Side{SidePlace::x_max, SideType::outflow}}) {
    problem.sides = {inlet(SidePlace::x_min, {0.05, 0}), outlet};
    Simulation simulation(problem);
    simulation.advance(12000);
    EXPECT_LT(statistics(simulation).max_speed, 0.12);
  }
}

TEST(OpenSides, LetSoundLeave) {
  const auto energy_left = [](const Side& end) {
    Problem problem = one_phase({200, 1}, 0.51);
    problem.domain.periodic = {false, true, true};
    problem.initial.state = [](const Vector& x) {
      return NodeState{1 + 1e-3 * std::exp(-std::pow((x[0] - 100) / 8, 2))};
    };
    problem.sides = {end};
    Simulation simulation(problem);
    simulation.advance(100);
    const double energy = statistics(simulation).kinetic_energy;
    simulation.advance(1900);  // about four crossings
    return statistics(simulation).kinetic_energy / energy;
  };
  EXPECT_LT(energy_left({SidePlace::x_max, SideType::outflow}), 0.003);
  EXPECT_GT(energy_left({SidePlace::x_max, SideType::wall}), 0.3);
}

TEST(Inlet, GivesAParabolaWhoseWallsAreThoseOfTheSolids) {
  Problem problem = one_phase({30, 30});
  problem.domain.periodic = {false, false, false};
  problem.solids = {{half_space({0, 3.2}, {0, 1})}, {half_space({0, 25.9}, {0, -1})}};
  problem.sides = {inlet(SidePlace::x_min, {0.005, 0}), {SidePlace::x_max, SideType::outflow}};
  problem.sides[0].profile = InletProfile::parabolic;
  const Fields fields = fields_after(problem, 6000);
  for (Index y = 4; y <= 25; ++y) {
    const double expected = 0.005 * (1 - std::pow((static_cast<double>(y) - 14.55) / 11.35, 2));
    for (const Index x : {0, 29})
      EXPECT_NEAR(fields.velocity[fields.index(x, y)][0], expected, 5e-5);
  }
}

TEST(Inlet, ANozzleDeliversItsFlowAfterItsRamp) {
  Problem problem = one_phase({12, 33, 33});
  problem.domain.periodic = {false, true, true};
  Side nozzle = inlet(SidePlace::x_min, {0.002, 0});
  nozzle.shape = ball({0, 16, 16}, 12.2);
  nozzle.ramp_steps = 200;
  problem.sides = {nozzle, {SidePlace::x_max, SideType::outflow}};
  double area = 0;
  for (Index n = 0; n < Index{33} * 33; ++n)
    area += nozzle.shape->distance(detail::position_of({0, n % 33, n / 33})) <= 0 ? 1 : 0;
  for (const auto& [profile, mean] :
       {std::pair{InletProfile::uniform, 1.0}, {InletProfile::parabolic, 0.5}}) {
    problem.sides[0].profile = profile;
    Simulation simulation(problem);
    for (const double share : {0.5, 1.0}) {
      simulation.advance(share < 1 ? 100 : 400);
      EXPECT_NEAR(side_flows(simulation)[0].mass_flux / (0.002 * area * mean), share, 0.02);
    }
  }
}

TEST(Inlet, PushesAFrontIntoVapourAtItsOwnSpeed) {
  for (const double temperature : {0.7, 0.37}) {
    for (const Side& outlet :
         {Side{SidePlace::x_max, SideType::outflow}, at_gauge_pressure(SidePlace::x_max, 0)}) {
      Problem problem = open_along_x({240, 1}, Phase::gas);
      problem.fluid.reduced_temperature = temperature;
      problem.fluid.interface_width = 5;
      problem.sides = {inlet(SidePlace::x_min, {0.01, 0}), outlet};
      problem.sides[0].phase = Phase::liquid;
      Simulation simulation(problem);
      simulation.advance(4000);
      const Index first = statistics(simulation).liquid_nodes;
      simulation.advance(16000);
      EXPECT_NEAR(static_cast<double>(statistics(simulation).liquid_nodes - first), 160, 3.2);
    }
  }
}

TEST(Inlet, APressureSideFeedsLiquidIntoVapour) {
  Problem problem = open_along_x({100, 20}, Phase::gas, true);
  problem.fluid.reduced_temperature = 0.4;
  problem.fluid.interface_width = 5;
  problem.sides = {at_gauge_pressure(SidePlace::x_min, 5e-3),
                   at_gauge_pressure(SidePlace::x_max, 0)};
  problem.sides[0].phase = Phase::liquid;
  Simulation simulation(problem);
  simulation.advance(3000);
  // The column's length is sqrt(p h^2 t / (6 mu)), less the effect of its inertia.
  EXPECT_NEAR(static_cast<double>(statistics(simulation).liquid_nodes) / 20, 33, 5);
}

struct Passage {
  double temperature;
  Phase fill;
};

class Outflow : public testing::TestWithParam<Passage> {
 protected:
  static constexpr double speed = 0.02;

  static Problem stream(const Shape& shape) {
    const auto [temperature, fill] = GetParam();
    Problem problem = open_along_x({150, 80}, fill);
    problem.fluid.reduced_temperature = temperature;
    problem.fluid.interface_width = 5;
    problem.scheme.source = Source::invariant;
    problem.initial.velocity = {speed, 0};
    problem.initial.regions = {
        {fill == Phase::gas ? Phase::liquid : Phase::gas, shape, {speed, 0}}};
    return problem;
  }

  /// Returns the mean x and the number of the nodes that are not of the fill's phase.
  static std::pair<double, double> carried_body(const Simulation& simulation) {
    const Coexistence& phases = simulation.properties().two_phase.value().lattice;
    const Fields fields = simulation.fields();
    double moment = 0;
    double count = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      const double share =
          (fields.density[i] - phases.gas_density) / (phases.liquid_density - phases.gas_density);
      const double liquid = std::clamp(3 * share - 1, 0.0, 1.0);
      const double weight = GetParam().fill == Phase::gas ? liquid : 1 - liquid;
      moment += weight * static_cast<double>(fields.node(i)[0]);
      count += weight;
    }
    return {moment / count, count};
  }

  static void open(Problem& problem) {
    problem.sides = {inlet(SidePlace::x_min, {speed, 0}), {SidePlace::x_max, SideType::outflow}};
  }
};

TEST_P(Outflow, LetsADropOrABubbleLeaveAtItsOwnSpeed) {
  // It first comes to equilibrium with its surroundings, during one round of a periodic domain.
  Problem problem = stream(ball({50, 40.3}, 26));
  problem.domain.periodic[0] = true;
  const Fields settled = fields_after(problem, 7500);
  problem.domain.periodic[0] = false;
  problem.initial.state = [&](const Vector& x) {
    return state_at(settled, settled.index(std::lround(x[0]), std::lround(x[1])));
  };
  open(problem);
  Simulation simulation(problem);
  auto [x, area] = carried_body(simulation);
  ASSERT_GT(area, far);
  double largest_change = 0;
  while (x + std::sqrt(area / math::pi) + 250 * speed < 147) {
    simulation.advance(250);
    const double before = x;
    std::tie(x, area) = carried_body(simulation);
    largest_change = std::max(largest_change, std::abs((x - before) / (250 * speed) - 1));
  }
  RecordProperty("largest_change", std::to_string(largest_change));
  EXPECT_LT(largest_change, 0.05);
  simulation.advance(5000);
  EXPECT_EQ(carried_body(simulation).second, 0);
}

TEST_P(Outflow, LetsALayerAcrossTheStreamLeave) {
  Problem problem = stream(box({60, -far}, {100, far}));
  problem.domain.size[1] = 1;
  open(problem);
  Simulation simulation(problem);
  simulation.advance(2000);
  EXPECT_NEAR(carried_body(simulation).first, 120, 1);
  simulation.advance(5000);
  EXPECT_EQ(carried_body(simulation).second, 0);
}

TEST_P(Outflow, KeepsTheWidthOfALayerAlongTheStream) {
  Problem problem = stream(box({-far, 19.5}, {far, 59.5}));
  problem.domain.size[0] = 80;
  open(problem);
  Side& core = problem.sides.emplace_back(problem.sides[0]);
  core.shape = problem.initial.regions[0].shape;
  core.phase = problem.initial.regions[0].phase;
  const Fields fields = fields_after(problem, 8000);
  const auto mass_at = [&](Index x) {
    double sum = 0;
    for (Index y = 0; y < 80; ++y) sum += fields.density[fields.index(x, y)];
    return sum;
  };
  EXPECT_NEAR(mass_at(79) / mass_at(50), 1, 0.06);
}

// The density ratios are 31 and 979.
INSTANTIATE_TEST_SUITE_P(AtTwoDensityRatios, Outflow,
                         testing::Values(Passage{0.625, Phase::gas}, Passage{0.625, Phase::liquid},
                                         Passage{0.37, Phase::gas}, Passage{0.37, Phase::liquid}),
                         [](const testing::TestParamInfo<Passage>& given) {
                           return std::string(given.param.fill == Phase::gas ? "Drop" : "Bubble") +
                                  (given.param.temperature > 0.5 ? "At30" : "At1000");
                         });

}  // namespace
}  // namespace meniscus::test
