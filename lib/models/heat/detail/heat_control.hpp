#pragma once

#include <meniscus/engine/detail/engine.hpp>
#include <meniscus/models/heat/detail/heat_rules.hpp>

namespace meniscus::detail {

/// The part of a run's state that belongs to heat, apart from the fields.
struct HeatState {
  /// The steps taken with heat. Unlike the run's step, it is never renumbered.
  Index clock = 0;
  /// P_0, without the fluid's scale.
  double vapour_pressure = 0;
  /// The energy from the surfaces of each name, over all ranks.
  std::vector<std::pair<std::string, HeatTally>> flows{};
};

/// Steers the heat of an engine between its batches of steps. All ranks must make the same calls.
class HeatControl {
 public:
  explicit HeatControl(const CheckedProblem& checked);

  /// Gives the engine the rules of the last step, which `Engine::start` and `resume` need.
  void restore_rules(const CheckedProblem& checked, Engine& engine);
  /// Gives it those of the next steps, and returns for how many they hold.
  Index begin_batch(const CheckedProblem& checked, const Ranks& ranks, Engine& engine);
  void end_batch(Index steps);

  [[nodiscard]] bool is_frozen(const CheckedProblem& checked) const;
  /// Whether a node's diffusivity has been found beyond the limit of stability.
  [[nodiscard]] bool has_been_unstable() const { return has_been_unstable_; }

  [[nodiscard]] HeatState state(const CheckedProblem& checked, const Ranks& ranks,
                                const Engine& engine) const;
  /// Follow it by `restore_rules`.
  void set_state(HeatState state, Engine& engine);

 private:
  void give_rules(const CheckedProblem& checked, Engine& engine, bool is_frozen);

  /// Its flows are those from before the engine's tallies were last cleared.
  HeatState state_;
  SaturatedWetting wetting_;
  HeatRules rules_{};
  bool has_been_unstable_ = false;
};

HeatSums sum_heat_over_ranks(const Ranks& ranks, const Engine& engine);

}  // namespace meniscus::detail
