#pragma once

#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>

namespace meniscus::detail {

/// The invariant scheme's coefficients for one fluid.
struct Calibration {
  SourceCoefficients source;
  /// The largest speed of the gas relative to the liquid that the fitted layers keep, as a fraction
  /// of their speed. It is empty for an interface so wide that nothing was fitted.
  std::optional<double> lag;
};

/// Chooses the coefficients so that a flat layer carries its vapour along, whatever its normal and
/// its direction of motion. See "Calibration" in docs/invariant-scheme.md.
/// @param physics Its source term must be that of `source_coefficients`.
/// @returns Nothing if an oblique interface has no steady state.
std::optional<Calibration> calibrate(const EquationOfState& eos, const FlatInterface& interface,
                                     NodePhysics physics, int dimension);

}  // namespace meniscus::detail
