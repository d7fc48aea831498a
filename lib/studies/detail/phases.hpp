#pragma once

#include <algorithm>
#include <meniscus/studies/detail/study.hpp>

namespace meniscus::detail::studies {

/// The liquid and the vapour of a study, and how they wet its sample.
class Phases {
  Properties properties_;

 public:
  /// Throws InputError if the fluid has one phase.
  Phases(const Problem& sample, std::optional<Phase> given_wetting);

  [[nodiscard]] double density(Phase phase) const {
    return phase == Phase::liquid ? fluid.lattice.liquid_density : fluid.lattice.gas_density;
  }
  [[nodiscard]] double dynamic_viscosity(Phase phase) const {
    return density(phase) * properties_.viscosity_at(density(phase));
  }
  /// Returns the pressure above saturation.
  [[nodiscard]] double gauge_pressure(double density) const {
    return properties_.pressure(density) - fluid.lattice.pressure;
  }
  /// Returns how far below saturation the liquid's pressure can fall before it is unstable.
  [[nodiscard]] double tensile_strength() const;
  /// Returns the share of a node's volume that is liquid. It is linear in the density, but within
  /// a tenth of either end it is 0 or 1, so that a stretched or compressed phase stays pure.
  [[nodiscard]] double liquid_share(double density) const {
    const Coexistence& ends = fluid.lattice;
    const double share = (density - ends.gas_density) / (ends.liquid_density - ends.gas_density);
    return std::clamp((share - 0.1) / 0.8, 0.0, 1.0);
  }

  /// Warns if the pores are too narrow for the interface.
  void check_resolution(Study& study, double hydraulic_radius) const;
  /// Returns the summary's members that describe the two phases.
  [[nodiscard]] Json describe() const;

  TwoPhaseProperties fluid;
  Phase wetting, non_wetting;
  /// The mean cosine of the contact angles, measured through the liquid.
  double cosine = 0;
};

}  // namespace meniscus::detail::studies
