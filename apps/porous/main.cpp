#include "commands.hpp"
#include "common/commands/dispatch.hpp"

int main(int argc, char** argv) {
  using namespace meniscus::apps;
  return dispatch(
      "meniscus-porous", "The flow properties of a porous sample, which a case file describes.",
      {{"permeability", "CASE.toml", "porosity and Darcy's permeability", permeability_command},
       {"capillary-pressure", "CASE.toml", "drainage and imbibition curves",
        capillary_pressure_command},
       {"relative-permeability", "CASE.toml", "of liquid and gas, over saturation",
        relative_permeability_command}},
      argc, argv);
}
