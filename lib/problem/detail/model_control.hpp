#pragma once

#include <memory>
#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

namespace meniscus::detail {

/// The parts of a run that its models' controls work on. The engine may be replaced.
struct RunParts {
  const Ranks& ranks;
  const Block& block;
  CheckedProblem& checked;
  const std::unique_ptr<Engine>& engine;
  const WallCensus& walls;
};

/// Steers one model's kernels between the batches of steps, and keeps that part of the model's
/// state which is in no field. All ranks must make the same calls.
class ModelControl {
 public:
  virtual ~ModelControl() = default;

  /// Gives the kernels the constants of the problem as it now is, and as of the last step.
  virtual void give_rules() = 0;
  /// Gives them only those that follow from the forces and the scheme.
  virtual void give_physics() {}
  /// Is told that the fields have been replaced, and do not follow from the last step.
  virtual void note_new_state() {}
  /// Derives the conserved fields from those that have been written, before `Engine::resume`.
  virtual void complete_state() {}

  /// Prepares the next steps, and returns how many may be taken at once.
  virtual Index begin_batch() { return Engine::most_steps; }
  virtual void end_batch(Index /*steps*/) {}
  /// Names a limit of stability that the run has passed, with the fix.
  [[nodiscard]] virtual std::optional<std::string> instability() const { return std::nullopt; }
  /// Does the same for a limit beyond which the run must not go on.
  [[nodiscard]] virtual std::optional<std::string> fault() const { return std::nullopt; }

  /// Takes over what the kernels have summed, before the sides change.
  virtual void collect() {}
  /// These two carry what the kernels hold from an engine to the one that replaces it.
  virtual void leave_engine() { collect(); }
  virtual void enter_engine() {}
  /// Starts anew after a divergence.
  virtual void forget() = 0;

  /// These write and read the model's entries in a checkpoint's header. If a checkpoint has none,
  /// the model starts anew, and `restore` returns a warning that follows the name of the file.
  virtual void save(nlohmann::ordered_json& /*header*/) const {}
  virtual std::optional<std::string> restore(const nlohmann::ordered_json& /*header*/) {
    return std::nullopt;
  }
};

}  // namespace meniscus::detail
