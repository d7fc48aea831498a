#include <iostream>

#include "commands.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  const std::string command = argc > 1 ? argv[1] : "";
  if (command == "run") return run_command(argc - 1, argv + 1);
  if (command == "check") return check_command(argc - 1, argv + 1);
  if (command == "eos") return eos_command(argc - 1, argv + 1);
  if (command == "--version") {
    std::cout << version_text() << '\n';
    return done;
  }
  const bool asks_for_help = command == "--help" || command == "-h";
  if (!asks_for_help) std::cerr << "meniscus: error: give one of the commands run, check and eos\n";
  (asks_for_help ? std::cout : std::cerr)
      << "Liquid-vapour flow by the pseudopotential lattice Boltzmann method.\n\n"
         "  meniscus run CASE.toml     simulate a case\n"
         "  meniscus check CASE.toml   validate it, and print its properties, memory and warnings\n"
         "  meniscus eos               a fluid's densities, surface tension and interface width\n\n"
         "Each command has its own --help. --version names the build.\n";
  return asks_for_help ? done : bad_input;
}
