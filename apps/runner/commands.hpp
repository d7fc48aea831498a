#pragma once

#include "common/commands/case_flags.hpp"

namespace meniscus::apps {

// Each takes the arguments that follow the program's name, and returns the exit status.
int run_command(int argc, char** argv);
int check_command(int argc, char** argv);
int eos_command(int argc, char** argv);

}  // namespace meniscus::apps
