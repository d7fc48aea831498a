#include <iostream>
#include <meniscus/meniscus.hpp>

int main() try {
  const meniscus::Runtime runtime;

  meniscus::Problem problem;
  problem.domain.size = {96, 1};
  problem.domain.periodic = {false, true};
  problem.fluid.eos = meniscus::Eos::custom;
  problem.fluid.isotherm.pressure = [](double rho) { return 0.2 * rho / (1 - rho) - rho * rho; };
  problem.fluid.isotherm.max_density = 1;
  problem.initial.regions = {{meniscus::Phase::liquid, meniscus::box({24, -9}, {71, 9})}};
  problem.force.body = {0, 1e-7};

  meniscus::Simulation simulation(problem);
  if (!meniscus::run_to_steady_state(simulation).converged) return 1;
  std::cout << "peak speed " << meniscus::statistics(simulation).max_speed << '\n';

  meniscus::write_fields(simulation, "channel.hdf");
  meniscus::write_checkpoint(simulation, "channel.h5");
  meniscus::Simulation later(problem);
  meniscus::read_checkpoint(later, "channel.h5");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
