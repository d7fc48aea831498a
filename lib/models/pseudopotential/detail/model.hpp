#pragma once

#include <memory>
#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/models/properties.hpp>
#include <meniscus/models/pseudopotential/detail/calibration/calibration.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>
#include <meniscus/problem/problem.hpp>
#include <meniscus/support/errors.hpp>
#include <string_view>

namespace meniscus::detail {

/// The invariant scheme cannot serve a fluid. The message names the fix.
struct CalibrationError : InputError {
  using InputError::InputError;
};

/// A validated fluid and scheme, together with the properties that are derived from them.
class Model {
 public:
  /// Returns the model of a fluid and a scheme. Deriving it is the slow part of setting up a small
  /// problem, and one run asks for it several times. The last model is therefore cached, and is
  /// returned again if all parameters are the same. Throws InputError.
  static std::shared_ptr<const Model> of(const Fluid& fluid, const Scheme& scheme);

  [[nodiscard]] const EquationOfState& eos() const { return eos_; }
  [[nodiscard]] const Properties& properties() const { return properties_; }
  [[nodiscard]] bool has_two_phases() const { return interface_.has_value(); }

  /// Returns the phase that a density is nearer to. A fluid of one phase counts as a gas.
  [[nodiscard]] Phase phase_of(double density) const;

  /// Returns whether the densities within these bounds are all gas or all liquid. A density in the
  /// unstable range, where the fluid separates spontaneously, is neither.
  [[nodiscard]] bool is_one_phase(double lightest, double densest) const;

  /// If the fluid has one phase, throws an InputError which says that `user` needs two.
  void require_two_phases(std::string_view user) const;
  /// Returns the flat interface. If the fluid has one phase, it throws as `require_two_phases`
  /// does.
  [[nodiscard]] const FlatInterface& interface(std::string_view user) const;

  /// Returns the invariant scheme's coefficients, which are found at the first call. The result is
  /// empty for another scheme, and for a fluid of one phase. Throws CalibrationError.
  [[nodiscard]] const std::optional<Calibration>& calibration(int dimension) const;

  [[nodiscard]] NodePhysics node_physics(int dimension, const Force& force,
                                         double reference_density) const;

 private:
  Model(const Fluid& fluid, const Scheme& scheme, const ScaledFluid& scaled);
  void add_two_phase_properties(const Coexistence& maxwell, bool epsilon_is_given);
  [[nodiscard]] NodePhysics uncalibrated_physics() const;

  EquationOfState eos_;
  std::optional<FlatInterface> interface_;
  Properties properties_;
  mutable std::array<std::optional<Calibration>, 2> calibrations_;
  mutable std::array<std::string, 2> failed_calibrations_;
};

/// Says what to change if the invariant scheme's calibration fails or leaves a large lag.
std::string calibration_fix(const Properties& properties);

/// Returns the fluid with every default filled in, and with the resulting interface width and
/// surface tension.
Fluid resolved_fluid(const Properties& properties);

/// Throws an InputError unless the density has a real pseudopotential. The message refers to the
/// density as `name`.
void require_usable_density(const EquationOfState& eos, double density, std::string_view name,
                            const std::optional<Units>& units = {});

}  // namespace meniscus::detail
