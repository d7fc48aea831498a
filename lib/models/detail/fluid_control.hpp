#pragma once

#include <map>
#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/problem/detail/model_control.hpp>
#include <utility>

namespace meniscus::detail {

/// The part of a run's state that belongs to the open sides.
struct SideState {
  SideMemory memory;
  /// For each side, the mass that entered before its nodes were last replaced. It may be empty.
  std::vector<double> earlier_mass;
  std::optional<double> ambient_density;
};

/// The mass that has entered through each of the problem's sides.
struct MassThroughSides {
  std::vector<double> last_step, total;
};

/// The base of a fluid's control, which keeps the accounts of its open sides and its named solids.
class FluidControl : public ModelControl {
 public:
  explicit FluidControl(const RunParts& run) : run_(run) {}

  void note_new_state() override { known_loads_ = std::exchange(carried_loads_, {}); }
  Index begin_batch() override;
  void leave_engine() override;
  void enter_engine() override { set_side_state(std::exchange(carried_sides_, {})); }
  void forget() override { kernels().write_side_memory({}); }

  [[nodiscard]] SideState side_state() const;
  /// Follow it by `Solver::resume_at`.
  void set_side_state(const SideState& state);
  [[nodiscard]] MassThroughSides mass_through_sides() const;

  /// Returns the load in the last step on each body, by its name.
  [[nodiscard]] std::map<std::string, Load> loads() const;
  /// Gives the loads of the step before a resumed state, which the populations alone do not tell.
  void set_loads(std::map<std::string, Load> loads) { known_loads_ = std::move(loads); }

 protected:
  [[nodiscard]] const RunParts& run() const { return run_; }

 private:
  [[nodiscard]] FluidKernels& kernels() const { return run_.engine->kernels<FluidKernels>(); }

  RunParts run_;
  std::vector<double> earlier_mass_;
  std::map<std::string, Load> known_loads_;
  /// These are empty, except while the engine is replaced.
  SideState carried_sides_;
  std::map<std::string, Load> carried_loads_;
};

}  // namespace meniscus::detail
