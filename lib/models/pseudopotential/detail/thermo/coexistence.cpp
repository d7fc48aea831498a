#include <cmath>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

// The search for the saturation pressure goes no lower than this fraction of the pressure at the
// gas spinodal. A vapour at a lower pressure would be too dilute to simulate.
constexpr double lowest_pressure_share = 1e-14;

Coexistence phases_at(const EquationOfState& eos, const Spinodals& limits, double pressure) {
  const auto below = [&](double density) { return eos.pressure(density) < pressure; };
  return {bisect(0, limits.gas_density, below, 200),
          bisect(limits.liquid_density, eos.packing_density(), below), pressure};
}

/// Finds the two phases between which the integral of (p_sat - p) weight(rho) over rho vanishes, by
/// bisection on ln p_sat. See "Coexisting densities" in docs/method.md.
template <class Weight>
std::optional<Coexistence> balance(const EquationOfState& eos, const Weight& weight) {
  const Spinodals limits = spinodals(eos);
  const auto too_low = [&](double log_pressure) {
    const Coexistence phases = phases_at(eos, limits, std::exp(log_pressure));
    // The density spans several decades on the gas side, so the integration variable is its
    // logarithm.
    const auto integrand = [&](double log_density) {
      const double density = std::exp(log_density);
      return (phases.pressure - eos.pressure(density)) * weight(density) * density;
    };
    const double middle = std::log(limits.gas_density);
    return integrate(std::log(phases.gas_density), middle, integrand) +
               integrate(middle, std::log(phases.liquid_density), integrand) <
           0;
  };
  const double highest = eos.pressure(limits.gas_density);
  const double lowest =
      std::fmax(eos.pressure(limits.liquid_density), lowest_pressure_share * highest);
  if (!too_low(std::log(lowest)) || too_low(std::log(highest))) return std::nullopt;
  return phases_at(eos, limits, std::exp(bisect(std::log(lowest), std::log(highest), too_low)));
}

}  // namespace

Spinodals spinodals(const EquationOfState& eos) {
  const auto falling = [&](double density) { return eos.stiffness(density) < 0; };
  const double critical = eos.unstable_density().value();
  return {bisect(critical, 0, falling), bisect(critical, eos.packing_density(), falling)};
}

Coexistence maxwell_construction(const EquationOfState& eos) {
  const auto phases = balance(eos, [](double density) { return 1 / (density * density); });
  if (!phases) {
    throw InputError(
        "the fluid is too cold, or too near its critical point, for its two phases to be found: "
        "give a reduced temperature between 0.3 and 0.999");
  }
  return *phases;
}

std::optional<Coexistence> mechanical_stability(const EquationOfState& eos, double epsilon) {
  // Differentiating psi^2 = 2 (rho/3 - p) gives psi psi' = 1/3 - dp/drho. The weight psi' / psi^(1
  // + epsilon) therefore equals (1/3 - dp/drho) / psi^(2 + epsilon).
  return balance(eos, [&](double density) {
    return (1.0 / 3 - eos.stiffness(density)) / std::pow(eos.pseudopotential(density), 2 + epsilon);
  });
}

}  // namespace meniscus::detail
