#pragma once

#include <algorithm>

#include "study.hpp"

namespace meniscus::apps {

/// Adds --wetting-phase.
void add_wetting_flag(App& app, std::optional<Phase>& phase);

/// The liquid and the vapour of a study, and how they wet its sample.
class Phases {
 public:
  /// Throws InputError if the fluid has one phase.
  Phases(const Problem& sample, std::optional<Phase> given_wetting);

  [[nodiscard]] Phase wetting() const { return wetting_; }
  [[nodiscard]] Phase non_wetting() const {
    return wetting_ == Phase::liquid ? Phase::gas : Phase::liquid;
  }
  /// Returns the mean cosine of the contact angles, measured through the wetting phase.
  [[nodiscard]] double cosine() const { return std::abs(cosine_); }

  [[nodiscard]] double surface_tension() const { return two_phase_.surface_tension; }
  [[nodiscard]] double interface_width() const { return two_phase_.interface_width; }
  [[nodiscard]] double density(Phase phase) const {
    return phase == Phase::liquid ? two_phase_.lattice.liquid_density
                                  : two_phase_.lattice.gas_density;
  }
  [[nodiscard]] double dynamic_viscosity(Phase phase) const;
  /// Returns the pressure above saturation.
  [[nodiscard]] double gauge_pressure(double density) const;
  /// Returns how far below saturation the liquid's pressure can fall before it is unstable.
  [[nodiscard]] double tensile_strength() const;

  /// Returns the share of a node's volume that is liquid. It is linear in the density, but within
  /// a tenth of either end it is 0 or 1, so that a stretched or compressed phase stays pure.
  [[nodiscard]] double liquid_share(double density) const {
    const Coexistence& ends = two_phase_.lattice;
    const double share = (density - ends.gas_density) / (ends.liquid_density - ends.gas_density);
    return std::clamp((share - 0.1) / 0.8, 0.0, 1.0);
  }

  /// Warns if the pores are too narrow for the interface.
  void check_resolution(App& app, double hydraulic_radius) const;
  /// Returns the summary's members that describe the two phases.
  [[nodiscard]] Json describe() const;

 private:
  Properties properties_;
  TwoPhaseProperties two_phase_;
  double cosine_ = 0;
  Phase wetting_ = Phase::liquid;
};

}  // namespace meniscus::apps
