#pragma once

#include <meniscus/models/heat/detail/heat_rules.hpp>
#include <meniscus/problem/detail/model_control.hpp>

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

class HeatControl final : public ModelControl {
 public:
  explicit HeatControl(const RunParts& run);

  void give_rules() override;
  /// Gives each node the energy of its density and its temperature.
  void complete_state() override;
  Index begin_batch() override;
  void end_batch(Index steps) override;
  [[nodiscard]] std::optional<std::string> instability() const override;
  void collect() override { set_state(state()); }
  void forget() override;
  void save(nlohmann::ordered_json& header) const override;
  std::optional<std::string> restore(const nlohmann::ordered_json& header) override;

  [[nodiscard]] bool is_frozen() const { return state_.clock < thermal().heat().frozen_steps; }
  /// These two are over all ranks.
  [[nodiscard]] HeatState state() const;
  [[nodiscard]] HeatSums sums() const;

 private:
  [[nodiscard]] const ThermalModel& thermal() const { return run_.checked.thermal().value(); }
  [[nodiscard]] HeatKernels& kernels() const { return run_.engine->kernels<HeatKernels>(); }
  void set_rules(bool is_frozen);
  void set_state(HeatState state);

  RunParts run_;
  /// Its flows are those from before the engine's tallies were last cleared.
  HeatState state_;
  SaturatedWetting wetting_;
  HeatRules rules_{};
  bool has_been_unstable_ = false;
};

}  // namespace meniscus::detail
