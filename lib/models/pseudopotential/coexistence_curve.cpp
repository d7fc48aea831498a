#include <meniscus/models/pseudopotential/coexistence_curve.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus {
namespace {

detail::ScaledFluid two_phase_fluid(const Fluid& fluid, std::optional<double> epsilon) {
  detail::ScaledFluid scaled = detail::scaled_fluid(fluid, epsilon);
  if (!scaled.maxwell) {
    throw InputError(
        "coexistence needs two phases, but the fluid is not below its critical point: give a "
        "fluid.reduced_temperature below 1");
  }
  return scaled;
}

}  // namespace

Coexistence maxwell_coexistence(const Fluid& fluid) {
  return two_phase_fluid(fluid, std::nullopt).maxwell.value();
}

std::optional<Coexistence> continuum_coexistence(const Fluid& fluid, double epsilon) {
  detail::require_finite(epsilon, "epsilon");
  return detail::mechanical_stability(two_phase_fluid(fluid, epsilon).eos, epsilon);
}

}  // namespace meniscus
