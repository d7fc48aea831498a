#include "commands.hpp"
#include "common/commands/dispatch.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return dispatch(
      "meniscus", "Liquid-vapour flow by the pseudopotential lattice Boltzmann method.",
      {{"run", "CASE.toml", "simulate a case", run_command},
       {"check", "CASE.toml", "validate it, and print its properties, memory and warnings",
        check_command},
       {"eos", "", "a fluid's densities, surface tension and interface width", eos_command}},
      argc, argv);
}
