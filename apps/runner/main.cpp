#include "commands.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  const std::string command = argc > 1 ? argv[1] : "";
  if (command == "run") return run_command(argc - 1, argv + 1);
  if (command == "check") return check_command(argc - 1, argv + 1);
  if (command == "eos") return eos_command(argc - 1, argv + 1);

  // The text is printed through an App, so that an MPI job prints it only once.
  App app("meniscus", "");
  return app.run(1, argv, [&] {
    const std::string commands =
        "  meniscus run CASE.toml     simulate a case\n"
        "  meniscus check CASE.toml   validate it, and print its properties, memory and warnings\n"
        "  meniscus eos               a fluid's densities, surface tension and interface width\n\n"
        "Each command has its own --help. --version names the build.";
    if (command == "--version") {
      app.report(version_text());
    } else if (command == "--help" || command == "-h") {
      app.report("Liquid-vapour flow by the pseudopotential lattice Boltzmann method.\n\n" +
                 commands);
    } else {
      throw meniscus::InputError("give one of the commands run, check and eos\n\n" + commands);
    }
    return done;
  });
}
