#pragma once

#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/problem/detail/si/stated_units.hpp>

// The time step decides the lattice's viscosities, surface tension and speeds all at once. See "How
// the lattice is chosen" in docs/units.md.

namespace meniscus::detail {

/// What a case asks of the time step, beyond its fluid.
struct StepDemands {
  /// The highest speed that the case gives, in m/s.
  double speed = 0;
  bool keeps_kelvins_law = false;
};

class TimeStepChoice {
 public:
  /// `model` has the stated density ratio, and Kelvin's k1.
  TimeStepChoice(const Model& model, const StepDemands& demands)
      : model_(model), demands_(demands) {}

  /// Returns the time step. If none will do, it throws a ParameterError with the nearest that
  /// would.
  [[nodiscard]] double choose(const StatedUnits& stated) const;
  /// Returns the time step with which the surface tension needs no tuning.
  [[nodiscard]] double untuned(const StatedUnits& stated) const;
  /// Returns tau and gas_tau.
  [[nodiscard]] std::array<double, 2> relaxation_times(const StatedUnits& stated,
                                                       double step) const;

 private:
  [[nodiscard]] double step_with(const StatedUnits& stated, double k1) const;
  /// Returns the steps that the tuning allows, the longest first.
  [[nodiscard]] std::vector<double> candidates(const StatedUnits& stated) const;
  [[nodiscard]] std::optional<double> best(const StatedUnits& stated, double speed) const;
  [[nodiscard]] std::string cause_of_refusal(const StatedUnits& stated) const;
  [[nodiscard]] std::vector<std::string> fixes(const StatedUnits& stated) const;

  const Model& model_;
  StepDemands demands_;
};

}  // namespace meniscus::detail
