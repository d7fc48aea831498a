#pragma once

#include <algorithm>

#include "common/app.hpp"

namespace meniscus::apps {

/// One of the commands of a program that has several.
struct Command {
  std::string name;
  std::string arguments;
  std::string job;
  /// Takes the arguments that follow the program's name, and returns the exit status.
  int (*run)(int argc, char** argv);
};

/// Runs the command that the first argument names, or else lists the commands.
inline int dispatch(const std::string& program, const std::string& description,
                    const std::vector<Command>& commands, int argc, char** argv) {
  const std::string word = argc > 1 ? argv[1] : "";
  std::vector<std::string> names;
  std::size_t width = 0;
  for (const Command& command : commands) {
    if (word == command.name) return command.run(argc - 1, argv + 1);
    names.push_back(command.name);
    width = std::max(width, command.name.size() + command.arguments.size() + 1);
  }
  std::string list;
  for (const Command& command : commands) {
    list += fmt::format("  {} {:<{}}   {}\n", program, command.name + ' ' + command.arguments,
                        width, command.job);
  }
  list += "\nEach command has its own --help. --version names the build.";

  // The text is printed through an App, so that an MPI job prints it only once.
  App app(program, "");
  return app.run(1, argv, [&] {
    if (word == "--version") {
      app.report(version_text());
    } else if (word == "--help" || word == "-h") {
      app.report(description + "\n\n" + list);
    } else {
      throw InputError(fmt::format("give one of the commands {} and {}\n\n{}",
                                   fmt::join(names.begin(), names.end() - 1, ", "), names.back(),
                                   list));
    }
    return done;
  });
}

}  // namespace meniscus::apps
