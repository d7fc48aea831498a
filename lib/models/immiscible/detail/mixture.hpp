#pragma once

#include <meniscus/models/immiscible/detail/mixture_constants.hpp>
#include <meniscus/models/properties.hpp>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

/// Two fluids that do not mix, validated and with every default filled in.
class Mixture {
 public:
  /// Throws InputError.
  Mixture(const Fluid& fluid, const Scheme& scheme);

  [[nodiscard]] const Properties& properties() const { return properties_; }
  [[nodiscard]] double density_of(Phase phase) const { return of(phase).density; }
  /// This is the dynamic viscosity.
  [[nodiscard]] double viscosity_of(Phase phase) const { return of(phase).viscosity; }
  [[nodiscard]] double density_at(double fraction) const { return constants_.density_at(fraction); }
  [[nodiscard]] Phase denser() const {
    return density_of(Phase::gas) > density_of(Phase::liquid) ? Phase::gas : Phase::liquid;
  }
  [[nodiscard]] Phase lighter() const {
    return denser() == Phase::gas ? Phase::liquid : Phase::gas;
  }
  [[nodiscard]] double surface_tension() const { return constants_.surface_tension; }
  /// Returns k, the slope of the level; see `Profile`.
  [[nodiscard]] double slope() const { return constants_.slope; }

  /// Fills in whichever of the density and the fraction a state leaves to the other. If they are of
  /// no help, the fluid is `usual`.
  [[nodiscard]] NodeState completed(NodeState state, Phase usual) const;
  [[nodiscard]] MixtureConstants<double> constants(const Force& force,
                                                   double reference_density) const;

 private:
  [[nodiscard]] const MixtureConstants<double>::OneFluid& of(Phase phase) const {
    return phase == Phase::gas ? constants_.gas : constants_.liquid;
  }

  Properties properties_;
  MixtureConstants<double> constants_{};
};

/// Returns the fraction of the liquid in a pure phase.
constexpr double fraction_in(Phase phase) { return phase == Phase::liquid ? 1 : 0; }

}  // namespace meniscus::detail
