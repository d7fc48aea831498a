#include "bindings.hpp"

namespace meniscus::python {

void bind_files(nb::module_& module) {
  using Path = std::filesystem::path;
  using Self = const PySimulation&;
  module.def(
      "write_fields",
      [](Self self, const Path& path, bool compress, bool single_precision) {
        self.with([&](const Simulation& own) {
          write_fields(own, path, {compress, single_precision});
        });
      },
      "simulation"_a, "path"_a, nb::kw_only(), "compress"_a = false, "single_precision"_a = false,
      "Writes a field file, which ParaView opens. It is in SI if the problem has units.");
  module.def(
      "write_checkpoint",
      [](Self self, const Path& path, const std::string& notes) {
        self.with([&](const Simulation& own) { write_checkpoint(own, path, notes); });
      },
      "simulation"_a, "path"_a, "notes"_a = "",
      "Saves the whole state, with any text as its notes.");
  module.def(
      "read_checkpoint",
      [](PySimulation& self, const Path& path) {
        self.with([&](Simulation& own) { read_checkpoint(own, path); });
        self.pass_on_warnings();
      },
      "simulation"_a, "path"_a,
      "Restores the state and the step from a checkpoint of the same problem.");
  module.def(
      "checkpoint_notes",
      [](const Path& path) { return run([&] { return checkpoint_notes(path); }); }, "path"_a,
      "Returns the notes of a checkpoint.");
  module.def(
      "parameters_as_json",
      [](Self self) {
        return self.with([](const Simulation& own) { return parameters_as_json(own); });
      },
      "simulation"_a,
      "Returns every parameter of a simulation, with the defaults, as a JSON object.");
  module.def(
      "summary_as_json",
      [](const std::string& program, int ranks, const std::string& results,
         const std::vector<std::string>& warnings) {
        return run([&] { return summary_as_json(program, ranks, results, warnings); });
      },
      "program"_a, "ranks"_a, "results"_a, "warnings"_a,
      "Returns the text of a summary.json with the members of the JSON object `results`.");
}

}  // namespace meniscus::python
