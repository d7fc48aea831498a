#pragma once

#include <meniscus/models/detail/fluid_control.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>

namespace meniscus::detail {

/// The problem must have its survey.
std::vector<MixtureSide> mixture_sides_of(const CheckedProblem& checked);

/// Steers two fluids that do not mix, and watches that neither is compressed.
class ImmiscibleControl final : public FluidControl {
 public:
  using FluidControl::FluidControl;

  void give_rules() override;
  void give_physics() override;
  void complete_state() override { own_start_ = own_kernels().sums(); }
  void end_batch(Index steps) override;
  [[nodiscard]] std::optional<std::string> instability() const override { return warning_; }
  [[nodiscard]] std::optional<std::string> fault() const override { return fault_; }
  void forget() override;
  void save(nlohmann::ordered_json& header) const override;
  std::optional<std::string> restore(const nlohmann::ordered_json& header) override;

  /// Returns the volume that the liquid would have if the denser fluid had its first pressure.
  [[nodiscard]] double liquid_volume() const;

 private:
  [[nodiscard]] ImmiscibleKernels& own_kernels() const {
    return run().engine->kernels<ImmiscibleKernels>();
  }
  [[nodiscard]] MixtureSums over_all_ranks(MixtureSums sums) const;
  void judge_compression();

  /// This rank's part of the sums at the start.
  MixtureSums own_start_;
  Index unwatched_steps_ = 0;
  std::optional<std::string> warning_, fault_;
};

}  // namespace meniscus::detail
