// Heat at walls and open sides. The figures of docs/evaporation.md are what these tests print.

#include "support/heat.hpp"

namespace meniscus::test {
namespace {

constexpr double cold = 1.5, hot = 1.52;

Problem conducting_gas(const std::vector<Index>& size) {
  Problem problem = one_phase(size);
  problem.fluid.scale = 0.1;
  problem.heat = Heat{6, 0.3, 0.3};
  return problem;
}

double flow_of(const Simulation& simulation, const std::string& name) {
  for (const HeatFlow& flow : heat_flows(simulation)) {
    if (flow.name == name) return flow.heat_flow;
  }
  return NAN;
}

/// Returns the root mean square over the fluid nodes, as a share of hot - cold.
double temperature_error(const Simulation& simulation,
                         const std::function<double(const Vector&)>& exact) {
  const Fields fields = simulation.fields();
  double sum = 0;
  for (std::size_t i = 0; i < fields.density.size(); ++i) {
    if (!fields.is_solid(i))
      sum += std::pow(fields.temperature[i] - exact(detail::position_of(fields.node(i))), 2);
  }
  return std::sqrt(sum / static_cast<double>(simulation.fluid_nodes())) / (hot - cold);
}

/// The errors are those of lengths that double.
double order_of(const char* name, const std::vector<double>& errors) {
  const double order =
      std::log2(errors.front() / errors.back()) / static_cast<double>(errors.size() - 1);
  std::cout << name << ": errors " << testing::PrintToString(errors) << ", order " << order << '\n';
  return order;
}

void expect_second_order(const char* name, const std::vector<double>& errors) {
  EXPECT_GT(order_of(name, errors), 1.8) << name;
}

TEST(Conduction, IsExactBetweenPlatesWithAdiabaticSides) {
  for (const std::vector<Index>& size : {std::vector<Index>{5, 12}, {5, 12, 3}}) {
    for (const bool has_flux : {false, true}) {
      Problem problem = conducting_gas(size);
      const double flux = heat_properties(problem).gas_conductivity * (hot - cold) / 12;
      problem.domain.periodic = {false, false, false};
      problem.sides = {{SidePlace::y_min}, {SidePlace::y_max}};
      problem.sides[0].wall = has_flux ? heated_by(flux) : held_at(hot);
      problem.sides[1].wall = held_at(cold);
      Simulation simulation(problem);
      simulation.advance(20000);
      const auto exact = [](const Vector& x) { return hot + (cold - hot) * (x[1] + 0.5) / 12; };
      EXPECT_LT(temperature_error(simulation, exact), 1e-5);
      EXPECT_NEAR(flow_of(simulation, "y-") / (flux * (size.size() == 3 ? 15 : 5)), 1, 1e-5);
    }
  }
}

TEST(Conduction, DecaysAtSecondOrderBetweenPlatesAnywhereBetweenNodes) {
  for (const double offset : {0.5, 0.2, 0.999}) {
    std::vector<double> errors;
    for (const Index nodes : {8, 16, 32}) {
      // A large specific heat makes the gas's expansion negligible.
      Problem problem = conducting_gas({2, nodes + 2});
      problem.heat->specific_heat = 1e6;
      const double gap = static_cast<double>(nodes) + 1 - 2 * offset;
      problem.solids = {{outside_of(box({-9, offset}, {9, offset + gap})), held_at(cold)}};
      const auto mode = [=](const Vector& x) {
        return std::sin(detail::pi * (x[1] - offset) / gap);
      };
      constexpr double amplitude = 1e-5;
      problem.initial.temperature = [=](const Vector& x) { return cold + amplitude * mode(x); };
      Simulation simulation(problem);
      simulation.advance(nodes * nodes / 4);
      const double left = amplitude * std::exp(-0.3 * std::pow(detail::pi / gap, 2) *
                                               static_cast<double>(simulation.step()));
      errors.push_back(
          temperature_error(simulation, [&](const Vector& x) { return cold + left * mode(x); }) *
          (hot - cold) / amplitude);
    }
    expect_second_order("plates", errors);
  }
}

TEST(Conduction, IsOfSecondOrderBetweenCylinders) {
  for (const bool has_flux : {false, true}) {
    std::vector<double> errors, flow_errors;
    for (const Index nodes : {12, 24, 48}) {
      Problem problem = conducting_gas({2 * nodes + 4, 2 * nodes + 4});
      const auto outer = static_cast<double>(nodes);
      const double inner = outer / 2;
      const Vector center{outer + 1.37, outer + 1.71};
      const double flow =
          2 * detail::pi * heat_properties(problem).gas_conductivity * (hot - cold) / std::log(2);
      problem.solids = {
          {ball(center, inner),
           has_flux ? heated_by(flow / (2 * detail::pi * inner)) : held_at(hot), "inner"},
          {outside_of(ball(center, outer)), held_at(cold)}};
      const auto exact = [&](const Vector& x) {
        return cold + (hot - cold) * std::log2(outer / detail::norm(detail::difference(x, center)));
      };
      problem.initial.temperature = exact;
      Simulation simulation(problem);
      simulation.advance(3 * nodes * nodes);
      errors.push_back(temperature_error(simulation, exact));
      flow_errors.push_back(std::abs(flow_of(simulation, "inner") / flow - 1));
    }
    if (has_flux) {
      EXPECT_GT(order_of("cylinders with a flux", errors), 1);
      EXPECT_LT(std::max(errors.back(), flow_errors.back()), 0.005);
    } else {
      expect_second_order("cylinders", errors);
      expect_second_order("their heat flow", flow_errors);
    }
  }
}

TEST(Conduction, AlongInclinedAdiabaticWallsConverges) {
  for (const double angle : {0.15, 0.4, 0.7}) {
    std::vector<double> errors;
    for (const Index nodes : {12, 24, 48}) {
      // A square is turned by the angle. Two of its sides have temperatures.
      Problem problem = conducting_gas({3 * nodes / 2 + 4, 3 * nodes / 2 + 4});
      const double half = static_cast<double>(nodes) / 2;
      const Vector center{1.5 * half + 1.37, 1.5 * half + 1.71};
      const double c = std::cos(angle), s = std::sin(angle);
      const auto beyond = [&](double x, double y) {
        return half_space({center[0] + half * x, center[1] + half * y}, {-x, -y});
      };
      problem.domain.periodic = {false, false};
      problem.solids = {{beyond(c, s), held_at(hot), "hot"},
                        {beyond(-c, -s), held_at(cold)},
                        {beyond(-s, c)},
                        {beyond(s, -c)}};
      problem.initial.temperature = [&](const Vector& x) {
        const double along = detail::dot(detail::difference(x, center), {c, s}) / half;
        return cold + (hot - cold) * (along + 1) / 2;
      };
      Simulation simulation(problem);
      simulation.advance(3 * nodes * nodes);
      const double flow = heat_properties(problem).gas_conductivity * (hot - cold);
      errors.push_back(1 - flow_of(simulation, "hot") / flow);
    }
    EXPECT_GT(order_of("inclined walls", errors), 0.8);
    EXPECT_NEAR(errors.back() * 48 / 2, 0, 0.3) << "the thickness of fluid that each wall hides";
  }
}

TEST(Conduction, ASphereGivesItsFluxTimesItsArea) {
  Problem problem = conducting_gas({28, 28, 28});
  problem.solids = {{ball({13.2, 14.7, 13.9}, 10.3), heated_by(1e-5), "ball"}};
  Simulation simulation(problem);
  simulation.advance(1);
  EXPECT_NEAR(flow_of(simulation, "ball") / (1e-5 * 4 * detail::pi * 10.3 * 10.3), 1, 0.005);
}

TEST(Conduction, DoesNotCrossADiagonalWallOneNodeThick) {
  Problem problem = conducting_gas({14, 14});
  problem.domain.periodic = {false, false};
  problem.solids = {{of_nodes([](const Vector& x) { return x[0] == x[1]; })}};
  problem.initial.temperature = [](const Vector& x) { return x[0] > x[1] ? hot : cold; };
  Simulation simulation(problem);
  const HeatProperties fluid = heat_properties(problem);
  const auto energy_of_hot_half = [&] {
    const Fields fields = simulation.fields();
    double energy = 0;
    for (std::size_t i = 0; i < fields.density.size(); ++i) {
      if (fields.node(i)[0] <= fields.node(i)[1]) continue;
      energy += fields.density[i] * fluid.enthalpy(fields.density[i], fields.temperature[i]) -
                fluid.pressure(fields.density[i], fields.temperature[i]) / *problem.fluid.scale;
    }
    return energy;
  };
  const double before = energy_of_hot_half();
  simulation.advance(2000);
  EXPECT_NEAR(energy_of_hot_half() / before, 1, 1e-12);
}

TEST(HeatAtOpenSides, AStreamCarriesItsEnthalpyThrough) {
  for (const Phase phase : {Phase::gas, Phase::liquid}) {
    for (const bool is_given : {false, true}) {
      Problem problem = with_latent_heat({40, 3});
      problem.domain.periodic[0] = false;
      problem.initial.fill = phase;
      problem.sides = {inlet(SidePlace::x_min, {0.02, 0}), {SidePlace::x_max, SideType::outflow}};
      problem.sides[0].ramp_steps = 2000;
      (is_given ? problem.sides[0].wall.reduced_temperature : problem.initial.reduced_temperature) =
          0.9;
      Simulation simulation(problem);
      simulation.advance(20000);
      const NodeState node = states_at(simulation, {{20, 0, 0}})[0];
      const HeatProperties fluid = heat_properties(problem);
      EXPECT_NEAR(node.temperature, 0.9, 1e-5);
      EXPECT_NEAR(node.velocity[0], 0.02, 1e-5);
      EXPECT_NEAR(
          fluid.pressure(node.density, 0.9) / simulation.properties().two_phase->lattice.pressure,
          1, 1e-3);
      const double carried = 3 * 0.02 * node.density * fluid.enthalpy(node.density, 0.9);
      EXPECT_NEAR(flow_of(simulation, "x-") / carried, 1, 1e-3);
      EXPECT_NEAR(flow_of(simulation, "x+") / carried, -1, 1e-3);
    }
  }
}

TEST(HeatAtOpenSides, ASideWithATemperatureConductsAgainstTheStream) {
  Problem problem = conducting_gas({30, 2});
  problem.domain.periodic[0] = false;
  problem.heat->specific_heat = 1e3;
  problem.sides = {inlet(SidePlace::x_min, {0.02, 0}), {SidePlace::x_max, SideType::outflow}};
  problem.sides[0].wall = held_at(cold);
  problem.sides[1].wall = held_at(hot);
  Simulation simulation(problem);
  simulation.advance(20000);
  const auto exact = [](const Vector& x) {
    return cold +
           (hot - cold) * std::expm1((x[0] + 0.5) * 0.02 / 0.3) / std::expm1(30 * 0.02 / 0.3);
  };
  EXPECT_LT(temperature_error(simulation, exact), 0.01);
}

}  // namespace
}  // namespace meniscus::test
