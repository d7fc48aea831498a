#pragma once

namespace meniscus::apps {

// Each takes the arguments that follow the program's name, and returns the exit status.
int permeability_command(int argc, char** argv);
int capillary_pressure_command(int argc, char** argv);
int relative_permeability_command(int argc, char** argv);

}  // namespace meniscus::apps
