#include <iostream>
#include <meniscus/meniscus.hpp>

int main() try {
  const meniscus::Runtime runtime;

  meniscus::StatedUnits water;
  water.spacing = 1e-5;
  water.liquid_density = 998;
  water.gas_density = 1.2;
  water.liquid_viscosity = 1e-3;
  water.gas_viscosity = 1.8e-5;
  water.surface_tension = 0.072;

  meniscus::Problem drop;
  drop.domain.size = {100, 100};
  drop.initial.regions = {{meniscus::Phase::liquid, meniscus::ball({5e-4, 5e-4}, 3e-4)}};
  drop.force.gravity = {0, -9.81};

  const meniscus::Problem problem = meniscus::from_si(drop, water);
  meniscus::Simulation simulation(problem);
  simulation.advance(meniscus::steps_in(1e-3, problem.units));
  const double unit = meniscus::unit_of(meniscus::Quantity::velocity, problem.units);
  std::cout << meniscus::measure_drop(simulation).velocity[1] * unit << " m/s\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
