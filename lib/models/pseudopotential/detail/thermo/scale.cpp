#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/flat_interface.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

constexpr double default_width = 5;

/// Scaling the equation of state changes Maxwell's saturation pressure but not the two densities.
/// One Maxwell construction at the scale 1 is therefore enough for every scale.
Coexistence at_scale(Coexistence phases, double scale) {
  phases.pressure *= scale;
  return phases;
}

/// Finds the scale that gives this interface width, by the secant method on log(width) as a
/// function of log(scale). The result is empty if the search reaches a scale at which the lattice
/// has no flat interface.
std::optional<double> scale_for_width(const ScaledFluid& fluid, double width,
                                      std::optional<double> epsilon, double most) {
  const EquationOfState& unscaled = fluid.eos;
  const Coexistence& phases = fluid.maxwell.value();
  // The first guess is small enough for the pseudopotential to be real in both phases.
  double scale = 0.05 / std::max({unscaled.stiffness(phases.liquid_density),
                                  phases.pressure / phases.gas_density});
  // The width is roughly proportional to this power of the scale.
  double exponent = -0.5;
  double last_scale = 0;
  double last_width = 0;
  for (int attempt = 0; attempt < 40; ++attempt) {
    scale = std::min(scale, most);
    const auto interface = FlatInterface::find(EquationOfState(unscaled.formula(), scale),
                                               at_scale(phases, scale), epsilon);
    if (!interface) return std::nullopt;
    const double found = interface->width();
    if (std::abs(found / width - 1) < 1e-9 || (scale == most && found > width)) return scale;
    if (attempt > 0) {
      exponent =
          std::clamp(std::log(found / last_width) / std::log(scale / last_scale), -1.0, -0.1);
    }
    last_scale = scale;
    last_width = found;
    scale *= std::pow(width / found, 1 / exponent);
  }
  return std::nullopt;
}

double scale_of(const Fluid& fluid, const ScaledFluid& unscaled, std::optional<double> epsilon) {
  const bool two_phase = unscaled.maxwell.has_value();
  if (const auto& width = fluid.interface_width) {
    if (fluid.scale) throw InputError("fluid.interface_width sets fluid.scale: give one of them");
    if (!two_phase || !(*width >= 2 && *width <= 200)) {
      throw InputError(
          fmt::format("fluid.interface_width is {}: give 2 to 200 nodes, and a temperature below "
                      "the critical point",
                      *width));
    }
    if (const auto scale = scale_for_width(unscaled, *width, epsilon, HUGE_VAL)) return *scale;
    throw InputError(
        fmt::format("with fluid.interface_width = {} the lattice holds no interface: give a wider "
                    "one, or a warmer fluid",
                    *width));
  }
  if (fluid.scale) return *fluid.scale;
  if (fluid.eos == Eos::van_der_waals) return 1.0 / 16;
  if (fluid.eos == Eos::shan_chen || !two_phase) return 1;
  // If no interface is found, any scale will do, because the model then reports the error.
  return scale_for_width(unscaled, default_width, epsilon, 1).value_or(1.0 / 16);
}

}  // namespace

ScaledFluid scaled_fluid(const Fluid& fluid, std::optional<double> epsilon) {
  ScaledFluid unscaled{{formula_of(fluid), 1}, {}};
  if (unscaled.eos.unstable_density()) unscaled.maxwell = maxwell_construction(unscaled.eos);
  const double scale = scale_of(fluid, unscaled, epsilon);
  ScaledFluid scaled{{unscaled.eos.formula(), scale}, {}};
  if (unscaled.maxwell) scaled.maxwell = at_scale(*unscaled.maxwell, scale);
  return scaled;
}

}  // namespace meniscus::detail
