#include <iostream>
#include <meniscus/meniscus.hpp>

int main(int argc, char** argv) try {
  const meniscus::Runtime runtime(argc, argv);

  meniscus::Problem problem;
  problem.domain.size = {96, 96};
  problem.fluid.reduced_temperature = 0.7;
  problem.initial.regions = {{meniscus::Phase::liquid, meniscus::ball({48, 48}, 24)}};

  meniscus::Simulation simulation(problem);
  simulation.advance(2000);

  const meniscus::Fields fields = simulation.fields();
  std::cout << "liquid " << fields.density[fields.index(48, 48)] << '\n'
            << "gas " << fields.density[fields.index(0, 0)] << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
