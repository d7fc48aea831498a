#include "runner/describe.hpp"
#include "runner/run.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return App("meniscus", "Liquid-vapour flow by the pseudopotential lattice Boltzmann method.")
      .run({command<RunCase>("run"), command<CheckCase>("check"), command<DescribeFluid>("eos")},
           argc, argv);
}
