#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/support/errors.hpp>
#include <meniscus/thermo/detail/coexistence.hpp>
#include <meniscus/thermo/detail/flat_interface.hpp>
#include <meniscus/thermo/detail/scale.hpp>

namespace meniscus::detail {
namespace {

constexpr double default_width = 5;

/// Empty if the search meets a scale at which the lattice holds no interface.
std::optional<double> scale_for_width(const Formula& formula, double width,
                                      std::optional<double> epsilon, double most) {
  const EquationOfState unscaled(formula, 1);
  const Coexistence phases = maxwell_construction(unscaled);
  // Soft enough for the pseudopotential to be real in both phases.
  double scale = 0.05 / std::max({unscaled.stiffness(phases.liquid_density),
                                  phases.pressure / phases.gas_density});
  double exponent = -0.5;  // the width goes about as this power of the scale
  double last_scale = 0;
  double last_width = 0;
  for (int attempt = 0; attempt < 40; ++attempt) {
    scale = std::min(scale, most);
    const auto interface = FlatInterface::find(EquationOfState(formula, scale), epsilon);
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

double scale_of(const Fluid& fluid, const Formula& formula, std::optional<double> epsilon) {
  const bool two_phase = EquationOfState(formula, 1).unstable_density().has_value();
  if (const auto& width = fluid.interface_width) {
    if (fluid.scale) throw InputError("fluid.interface_width sets fluid.scale: give one of them");
    if (!two_phase || !(*width >= 2 && *width <= 200)) {
      throw InputError(
          fmt::format("fluid.interface_width is {}: give 2 to 200 nodes, and a temperature below "
                      "the critical point",
                      *width));
    }
    if (const auto scale = scale_for_width(formula, *width, epsilon, HUGE_VAL)) return *scale;
    throw InputError(
        fmt::format("with fluid.interface_width = {} the lattice holds no interface: give a wider "
                    "one, or a warmer fluid",
                    *width));
  }
  if (fluid.scale) return *fluid.scale;
  if (fluid.eos == Eos::van_der_waals) return 1.0 / 16;
  if (fluid.eos == Eos::shan_chen || !two_phase) return 1;
  // Without an interface any scale serves: the model then reports what is wrong.
  return scale_for_width(formula, default_width, epsilon, 1).value_or(1.0 / 16);
}

}  // namespace

EquationOfState scaled_equation_of_state(const Fluid& fluid, std::optional<double> epsilon) {
  const Formula formula = formula_of(fluid);
  return {formula, scale_of(fluid, formula, epsilon)};
}

}  // namespace meniscus::detail
