#include <fmt/format.h>

#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/models/pseudopotential/detail/relaxation.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/scale.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/thermal_eos.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

/// Returns the epsilon that the scheme prescribes. The result is empty if epsilon is to be fitted
/// to the Maxwell densities; see "The flat interface" in docs/method.md.
std::optional<double> given_epsilon(const Scheme& scheme) {
  if (scheme.epsilon) require_finite(*scheme.epsilon, "scheme.epsilon");
  if (scheme.k1) require_finite(*scheme.k1, "scheme.k1");
  if (scheme.k1 && scheme.kelvin_k1)
    throw InputError("scheme.k1 is given as a number and as Kelvin's: give one of them");
  if (scheme.source != Source::none) return scheme.epsilon;
  if (scheme.epsilon.value_or(0) != 0 || scheme.k1.value_or(0) != 0 || scheme.kelvin_k1) {
    throw InputError(
        "scheme.epsilon and scheme.k1 act through the source term, which is \"none\": remove them, "
        "or choose the improved source");
  }
  return 0.0;
}

FlatInterface find_interface(const EquationOfState& eos, const Coexistence& maxwell,
                             std::optional<double> epsilon) {
  require_usable_density(eos, maxwell.gas_density, "the gas density");
  if (auto found = FlatInterface::find(eos, maxwell, epsilon)) return *found;
  if (epsilon && FlatInterface::find(eos, maxwell, std::nullopt)) {
    throw InputError(
        fmt::format("with scheme.epsilon = {} no gas can coexist with so cold a liquid: raise the "
                    "temperature, or use the improved source and leave epsilon to be fitted",
                    *epsilon));
  }
  const double ratio = maxwell.liquid_density / maxwell.gas_density;
  throw InputError(fmt::format(
      "the lattice holds no interface at the density ratio {:.4g} with fluid.scale = {:.4g}: {}",
      ratio, eos.scale(),
      ratio < 1.5 ? "it is too wide, so lower the temperature"
                  : "lower the scale, or raise the temperature"));
}

double k1_for_tension(const FlatInterface& interface, const Scheme& scheme, double tension) {
  require_positive(tension, "fluid.surface_tension");
  if (scheme.k1 || scheme.kelvin_k1 || scheme.source == Source::none) {
    throw InputError("fluid.surface_tension sets scheme.k1: give one of them, and a source term");
  }
  const double untuned = interface.surface_tension(0);
  return (tension - untuned) / (interface.surface_tension(1) - untuned);
}

/// Returns k1 for a fluid whose surface tension is not given.
double k1_of(const Scheme& scheme, double epsilon, bool has_two_phases) {
  if (scheme.k1) return *scheme.k1;
  const bool is_kelvin = scheme.kelvin_k1 || (scheme.source == Source::invariant && epsilon > 0);
  if (!is_kelvin || !has_two_phases) return 0 - epsilon / 16;
  if (epsilon <= 0) {
    throw InputError(fmt::format(
        "scheme.k1 is \"kelvin\", which leaves no surface tension with scheme.epsilon = {}: give "
        "scheme.k1 = 0, or leave epsilon to be fitted",
        epsilon));
  }
  return 1.0 / 6 - epsilon / 4;
}

Fluid with_defaults(Fluid fluid, const EquationOfState& eos) {
  fluid.model = FluidModel::pseudopotential;
  const Formula& formula = eos.formula();
  fluid.scale = eos.scale();
  fluid.gas_tau = fluid.gas_tau.value_or(fluid.tau);
  if (formula.a > 0) {
    fluid.a = formula.a;
    fluid.b = formula.b;
  }
  if (formula.temperature > 0) {
    fluid.temperature = formula.temperature;
    fluid.reduced_temperature =
        fluid.reduced_temperature.value_or(formula.temperature / formula.critical_temperature);
  }
  return fluid;
}

std::vector<Scalar> parameter_values(Fluid fluid, Scheme scheme) {
  std::vector<Scalar> values;
  for (const ParameterTable& table : {parameters_of(fluid), parameters_of(scheme)}) {
    for (const Parameter& parameter : table.parameters) {
      for (const Scalar& value : parameter.values(3)) values.push_back(value);
    }
  }
  return values;
}

}  // namespace

std::shared_ptr<const Model> Model::of(const Fluid& fluid, const Scheme& scheme) {
  const auto resolve = [&] {
    return std::make_shared<const Model>(
        Model(fluid, scheme, scaled_fluid(fluid, given_epsilon(scheme))));
  };
  // A user's own formula cannot be compared with the previous one, so its model is not cached.
  if (fluid.isotherm.pressure) return resolve();
  given_epsilon(scheme);  // the cache cannot see a k1 that is given twice
  thread_local std::vector<Scalar> last_values;
  thread_local std::shared_ptr<const Model> last_model;
  std::vector<Scalar> values = parameter_values(fluid, scheme);
  if (values != last_values) {
    last_model = resolve();
    last_values = std::move(values);
  }
  return last_model;
}

Model::Model(const Fluid& fluid, const Scheme& scheme, const ScaledFluid& scaled)
    : eos_(scaled.eos) {
  Properties& p = properties_;
  p.fluid = with_defaults(fluid, eos_);
  p.critical_temperature = eos_.formula().critical_temperature;
  p.critical_density = eos_.formula().critical_density;
  p.viscosity = (fluid.tau - 0.5) / 3;
  p.pressure = [eos = eos_](double density) { return eos.pressure(density); };
  p.scheme.source = scheme.source;
  p.scheme.rates = resolved_rates(fluid, scheme.rates);

  const std::optional<double> given = given_epsilon(scheme);
  if (scaled.maxwell) interface_ = find_interface(eos_, *scaled.maxwell, given);
  const double epsilon = interface_ ? interface_->epsilon() : given.value_or(0);
  const double k1 = fluid.surface_tension ? k1_for_tension(interface("fluid.surface_tension"),
                                                           scheme, *fluid.surface_tension)
                                          : k1_of(scheme, epsilon, has_two_phases());
  p.scheme.epsilon = epsilon;
  p.scheme.k1 = k1;
  if (has_two_viscosities(fluid) && !has_two_phases()) {
    throw InputError(
        "fluid.gas_tau needs two phases, but the fluid is not below its critical point: remove "
        "fluid.gas_tau, or give a fluid.reduced_temperature below 1");
  }
  if (interface_) add_two_phase_properties(scaled.maxwell.value(), given.has_value());
  p.viscosity_at = viscosity_law(p);
}

void Model::add_two_phase_properties(const Coexistence& maxwell, bool epsilon_is_given) {
  Properties& p = properties_;
  const Fluid& fluid = p.fluid;
  const double k1 = p.scheme.k1.value();
  if (k1 >= 1.0 / 6) {
    throw InputError(fmt::format(
        "{} is such that 1 - 6 k1, to which the surface tension is proportional, is {:.3g}: {}",
        fluid.surface_tension ? "fluid.surface_tension" : "scheme.k1", 1 - 6 * k1,
        fluid.surface_tension ? "raise it, or widen the interface" : "give a k1 below 1/6"));
  }
  const Coexistence& phases = interface_->phases();
  p.two_phase = {maxwell,
                 epsilon_is_given ? interface_->continuum()
                                  : mechanical_stability(eos_, interface_->epsilon()),
                 phases,
                 interface_->surface_tension(k1),
                 interface_->width(),
                 std::sqrt(eos_.stiffness(phases.gas_density))};
  if (eos_.formula().thermal) {
    p.two_phase->latent_heat =
        ThermalEos(eos_).latent_heat(maxwell, fluid.reduced_temperature.value());
  }
}

void Model::require_two_phases(std::string_view user) const {
  if (interface_) return;
  std::string temperatures;
  if (const auto& temperature = properties_.fluid.temperature) {
    temperatures =
        fmt::format(" (in lattice units fluid.temperature is {:.4g}, and the critical one {:.4g})",
                    *temperature, properties_.critical_temperature);
  }
  throw InputError(
      fmt::format("{} needs two phases, but the fluid is not below its critical point{}: give a "
                  "fluid.reduced_temperature below 1, or fill the domain with one density",
                  user, temperatures));
}

const FlatInterface& Model::interface(std::string_view user) const {
  require_two_phases(user);
  return *interface_;
}

Phase Model::phase_of(double density) const {
  return interface_ && density > surface_density(interface_->phases()) ? Phase::liquid : Phase::gas;
}

bool Model::is_one_phase(double lightest, double densest) const {
  if (!interface_) return true;
  const double unstable = eos_.unstable_density().value();
  if (densest < unstable) return eos_.stiffness(densest) > 0;
  return lightest > unstable && eos_.stiffness(lightest) > 0;
}

NodePhysics Model::uncalibrated_physics() const {
  const Scheme& scheme = properties_.scheme;
  return {liquid_rates(properties_),
          source_coefficients(scheme.source, scheme.epsilon.value(), scheme.k1.value()),
          {},
          {},

          gas_viscosity(properties_)};
}

const std::optional<Calibration>& Model::calibration(int dimension) const {
  std::optional<Calibration>& known = calibrations_.at(dimension - 2);
  if (known || !interface_ || properties_.scheme.source != Source::invariant) return known;
  std::string& failure = failed_calibrations_.at(dimension - 2);
  if (!failure.empty()) throw CalibrationError(failure);
  const auto found = calibrate(eos_, *interface_, uncalibrated_physics(), dimension);
  // With a lag like this, the scheme would be little better than the improved one.
  if (!found || found->lag.value_or(0) > 0.2) {
    failure = fmt::format(
        "the invariant scheme cannot be calibrated for this fluid, because {}: {}",
        found ? fmt::format("its vapour would still lag by {:.0f}%", 100 * found->lag.value())
              : "an oblique interface has no steady state",
        calibration_fix(properties_));
    throw CalibrationError(failure);
  }
  return known = found;
}

NodePhysics Model::node_physics(int dimension, const Force& force, double reference_density) const {
  NodePhysics physics = uncalibrated_physics();
  if (const auto& calibrated = calibration(dimension)) physics.source = calibrated->source;
  physics.constant_force = moved(force.body, force.gravity, -reference_density);
  physics.force_per_density = force.gravity;
  return physics;
}

std::string calibration_fix(const Properties& properties) {
  const Fluid& fluid = properties.fluid;
  const double width = properties.two_phase.value().interface_width;
  std::string fix =
      fmt::format("widen the interface from {:.1f} nodes with fluid.interface_width = {:.0f}",
                  width, std::max(5.0, std::ceil(width + 1)));
  if (fluid.tau < 0.6) fix += fmt::format(", or raise fluid.tau from {}", fluid.tau);
  if (has_two_viscosities(fluid) && fluid.gas_tau < 0.6)
    fix += fmt::format(", or raise fluid.gas_tau from {}", fluid.gas_tau.value());
  const double paper_rate = resolved_rates({{}, {}, {}, fluid.tau}, {}).third_order.value();
  if (properties.scheme.rates.third_order.value_or(paper_rate) != paper_rate)
    fix += ", or remove scheme.third_order_rate";
  return fix;
}

Fluid resolved_fluid(const Properties& properties) {
  Fluid fluid = properties.fluid;
  if (properties.two_phase && fluid.model == FluidModel::pseudopotential) {
    fluid.surface_tension = properties.two_phase->surface_tension;
    fluid.interface_width = properties.two_phase->interface_width;
  }
  return fluid;
}

void require_usable_density(const EquationOfState& eos, double density, std::string_view name,
                            const std::optional<Units>& units) {
  if (eos.has_real_pseudopotential(density)) return;
  require_positive(density, name);
  const Wording words(units);
  const auto text = [&](double value) { return words.amount(value, Quantity::density, ".6g"); };
  if (density >= eos.packing_density()) {
    throw InputError(fmt::format("{} is {}, but the fluid cannot be denser than {}: lower it", name,
                                 text(density), text(eos.packing_density())));
  }
  const auto real = [&](double trial) { return eos.has_real_pseudopotential(trial); };
  const double thinnest = 1e-9 * density;
  if (words.is_si() && real(thinnest)) {
    throw InputError(fmt::format("{} is {}, which is too stiff for the lattice: keep it below {}",
                                 name, text(density), text(bisect(thinnest, density, real))));
  }
  const std::string lower_density =
      real(thinnest) ? fmt::format("the density below {:.4g} or ", bisect(thinnest, density, real))
                     : "";
  const double scale = eos.scale();
  throw InputError(fmt::format(
      "{} is {:.6g}, where the pressure {:.4g} exceeds density / 3 and the pseudopotential is not "
      "real: lower {}fluid.scale from {:.4g} to below {:.4g}",
      name, density, eos.pressure(density), lower_density, scale,
      scale * density / 3 / eos.pressure(density)));
}

}  // namespace meniscus::detail
