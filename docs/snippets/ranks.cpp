#include <mpi.h>

#include <iostream>
#include <meniscus/meniscus.hpp>

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int status = 0;
  try {
    const meniscus::Runtime runtime(argc, argv);
    meniscus::Problem problem;
    problem.domain.size = {48, 48, 48};
    problem.fluid.reduced_temperature = 0.7;
    problem.initial.regions = {{meniscus::Phase::liquid, meniscus::ball({24, 24, 24}, 16)}};

    meniscus::Simulation simulation(problem, {}, {MPI_COMM_WORLD});
    simulation.advance(100);
    const double mass = meniscus::statistics(simulation).mass;
    std::cout << "from z = " << simulation.fields().origin[2] << ", of the mass " << mass << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    status = 1;
  }
  MPI_Finalize();
  return status;
}
