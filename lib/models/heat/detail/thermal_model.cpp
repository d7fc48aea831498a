#include <fmt/format.h>

#include <algorithm>
#include <meniscus/models/heat/detail/thermal_model.hpp>
#include <meniscus/problem/names.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/support/math.hpp>

namespace meniscus::detail {
namespace {

ThermalEos thermal_eos_of(const Model& model) {
  if (model.eos().formula().thermal) return ThermalEos(model.eos());
  throw InputError(fmt::format(
      "[heat] needs an equation of state with a temperature in it, but {}: remove [heat], or give "
      "another fluid.eos, such as \"{}\"",
      model.properties().fluid.eos == Eos::custom
          ? "a custom isotherm has only one"
          : "the Shan-Chen temperature only stands for the strength of the attraction",
      name_of(Eos::peng_robinson, eos_names())));
}

/// Returns the coefficients of the polynomial that equals a function at N Chebyshev points of
/// [-1, 1], with the constant term first.
template <int N, class Function>
Array<double, N> interpolating_polynomial(const Function& function) {
  Array<double, N> x{}, differences{}, coefficients{};
  for (int i = 0; i < N; ++i) {
    x[i] = std::cos(math::pi * (i + 0.5) / N);
    differences[i] = function(x[i]);
  }
  for (int order = 1; order < N; ++order) {
    for (int i = N - 1; i >= order; --i)
      differences[i] = (differences[i] - differences[i - 1]) / (x[i] - x[i - order]);
  }
  for (int i = N - 1; i >= 0; --i) {
    for (int k = N - 1; k >= 0; --k)
      coefficients[k] = (k > 0 ? coefficients[k - 1] : differences[i]) - x[i] * coefficients[k];
  }
  return coefficients;
}

}  // namespace

ThermalModel::ThermalModel(std::shared_ptr<const Model> model, const Heat& heat,
                           double fill_density)
    : model_(std::move(model)),
      heat_(heat),
      eos_(thermal_eos_of(*model_)),
      temperature_(model_->properties().fluid.reduced_temperature.value()),
      pressure_(model_->eos().pressure(fill_density)),
      gas_density_(fill_density),
      liquid_density_(fill_density) {
  require_positive(heat.specific_heat, "heat.specific_heat");
  require_positive(heat.liquid_diffusivity, "heat.liquid_diffusivity");
  require_positive(heat.gas_diffusivity, "heat.gas_diffusivity");
  if (heat.frozen_steps < 0)
    throw InputError(fmt::format("heat.frozen_steps is {}: give 0 or more", heat.frozen_steps));
  const auto& two_phase = model_->properties().two_phase;
  if (two_phase) {
    pressure_ = two_phase->lattice.pressure;
    gas_density_ = two_phase->lattice.gas_density;
    liquid_density_ = two_phase->lattice.liquid_density;
  }
  const double critical = model_->properties().critical_temperature;
  const double of_gas = critical * conductivity_of(Phase::gas);
  conductivity_ = {0, of_gas, of_gas, of_gas};
  if (!two_phase) return;
  const double of_liquid = critical * conductivity_of(Phase::liquid);
  const double gas = std::pow(model_->eos().pseudopotential(gas_density_), 2);
  const double gap = std::pow(model_->eos().pseudopotential(liquid_density_), 2) - gas;
  // Latent heat is taken up far into the vapour's side of an interface, so the conductivity rises
  // early: from twice the vapour's density to the middle of the interface. That doubles the local
  // diffusivity, so the ramp widens as the liquid's nears the limit of stability. Its margins keep
  // each phase's conductivity constant while its density varies.
  const double steepness = std::clamp((0.3 - heat.liquid_diffusivity) / 0.2, 0.0, 1.0);
  const double start = gas + 0.1 * gap + steepness * std::min(0.0, gas - 0.1 * gap);
  const double end = gas + (0.9 - 0.4 * steepness) * gap;
  const double slope = (of_liquid - of_gas) / (end - start);
  conductivity_ = {slope, of_gas - slope * start, std::min(of_gas, of_liquid),
                   std::max(of_gas, of_liquid)};
}

double ThermalModel::conductivity_of(Phase phase) const {
  return phase == Phase::liquid && model_->has_two_phases()
             ? liquid_density_ * heat_.specific_heat * heat_.liquid_diffusivity
             : gas_density_ * heat_.specific_heat * heat_.gas_diffusivity;
}

double ThermalModel::energy(double density, double temperature) const {
  return heat_.specific_heat * model_->properties().critical_temperature * temperature +
         eos_.potential_energy(density, temperature);
}

std::optional<double> ThermalModel::heated(double density, double from, double to) const {
  if (from == to) return density;
  const double pressure = eos_.pressure(density, from);
  const Properties& properties = model_->properties();
  const bool is_dense = density > properties.critical_density;
  // Above the critical pressure a fluid passes from one phase to the other without a jump.
  const bool is_one_branch = pressure > eos_.pressure(properties.critical_density, 1);
  const bool is_liquid = is_one_branch ? to < 1 : is_dense;
  return eos_.density_of(is_liquid ? Phase::liquid : Phase::gas, pressure, to);
}

HeatParameters<double> ThermalModel::parameters() const {
  const ThermalTerms& terms = eos_.terms();
  const double scale = model_->eos().scale();
  const double half_packing = model_->eos().packing_density() / 2;
  HeatParameters<double> c{conductivity_};
  c.capacity = heat_.specific_heat * model_->properties().critical_temperature;
  c.per_capacity = 1 / c.capacity;
  c.vapour_pressure = pressure_ / scale;
  c.scale = scale;
  c.epsilon = model_->properties().scheme.epsilon.value();
  c.per_half_packing = 1 / half_packing;
  c.integral = interpolating_polynomial<HeatParameters<double>::integral_terms>([&](double x) {
    return eos_.attraction_integral((x + 1) * half_packing) / ((x + 1) * half_packing);
  });
  c.screening = {{terms.screening[0], terms.screening[1]}};
  for (int i = 0; i < 4; ++i) {
    c.alpha[i] = terms.alpha[i];
    c.repulsive[i] = 2 * scale * terms.repulsive[i];
    c.attractive[i] = 2 * scale * terms.attractive[i];
    c.denominator[i] = terms.denominator[i];
  }
  const double root = std::sqrt(temperature_);
  const double cohesion = terms.cohesion(temperature_);
  const double slope = terms.alpha[1] / 2 - 1.5 * terms.alpha[3] / temperature_;
  c.cohesion_in_root = {{cohesion - slope * root, slope}};
  c.cohesion_in_temperature = {{cohesion - slope * root / 2, slope / (2 * root)}};
  return c;
}

}  // namespace meniscus::detail
