#pragma once

#include <filesystem>
#include <functional>
#include <meniscus/engine/execution.hpp>
#include <meniscus/problem/problem.hpp>
#include <meniscus/solver/steady_state.hpp>
#include <optional>
#include <string>
#include <vector>

namespace meniscus {

/// The number of steps between two outputs of each kind. With 0, only the last step is written.
struct OutputPlan {
  Index history_every = 100;
  Index fields_every = 0;
  Index checkpoint_every = 0;
  /// Whether the history also has the centre, the velocity and the spread of the liquid.
  bool track_drop = false;
  /// Whether field files are compressed, and whether they are rounded to single precision.
  bool compress_fields = false, single_precision_fields = false;
  /// The number of field files to which the time series links. It keeps copies of any later ones,
  /// since a reader may hold every linked file open, and 256 is the lowest usual limit.
  Index linked_fields = 200;
};

/// A problem, with how long to run it and what to write. A program may change any member after
/// `read_case`, or fill them all itself. All are in lattice units, even if the file was in SI.
struct Case {
  Problem problem;
  Execution execution;
  /// The last step, which is counted from the start also in a resumed run.
  Index steps = 0;
  /// If this is given, the run ends at a steady state. Its `max_steps` and `on_interval` are
  /// unused.
  std::optional<SteadyStateOptions> steady;
  OutputPlan output;
  /// The file that was read, for the summary.
  std::filesystem::path path;
  /// Doubts about how the input was understood. Show them to the user; `run_case` passes them on.
  std::vector<std::string> warnings;
  /// Whether the key `pad` has put open layers around the image of a solid.
  bool has_padded_solid = false;
  /// The files that were read, which a run must not remove or replace.
  std::vector<std::filesystem::path> inputs{};
  /// The file that gave the initial state. A resumed run must name the same, wherever it lies.
  std::optional<std::filesystem::path> initial_file{};
  /// Whether the file has `domain.periodic`, or leaves that to its default.
  bool states_periodic = false;
};

/// The less usual arguments of `read_case`.
struct ReadOptions {
  /// Each has the form table.key=value, and replaces a value of the file.
  std::vector<std::string> settings;
  /// The ranks that read the case together. They then check that they have read the same.
  Communicator communicator;
  /// The checkpoint that the run will resume from, if any. The case's initial file is then not read
  /// again, and its masks are read as the checkpoint's run read them.
  std::optional<std::filesystem::path> checkpoint;
  /// If this is false, the case is for a measurement of the solids. It then needs no `run.steps`,
  /// and [units] may give the spacing alone.
  bool needs_fluid = true;
  /// The model of a case that names none. Default: see `Fluid::model`.
  std::optional<FluidModel> default_model{};
  /// A force field that the caller will add, as a function of the node. A case in SI chooses its
  /// time step for it, and takes it in N/m^3.
  std::function<Vector(const Vector&)> planned_force{};
};

/// Reads a case file, and makes every check that needs no pass over the nodes. It needs no
/// `Runtime`.
/// @param path The TOML file, whose keys docs/case-file.md lists.
/// @param options Settings that replace its values, and the ranks.
/// @throws InputError with the file, the line, the key and how to fix it, or if the ranks have read
/// different cases.
Case read_case(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace meniscus
