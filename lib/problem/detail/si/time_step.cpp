#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <meniscus/models/pseudopotential/detail/stable_range.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/si/frequency_error.hpp>
#include <meniscus/problem/detail/si/time_step.hpp>

namespace meniscus::detail {
namespace {

/// In nodes a step. It is twice the speed above which a run warns.
constexpr double highest_speed = 0.2;
/// The surface tension is accurate while 1 - 6 k1 lies between 0.3 and 3.
constexpr double k1_of_least_tension = (1 - 0.301) / 6;
constexpr double k1_of_most_tension = (1 - 2.999) / 6;

/// Returns the number of two digits that is nearest to `value` and works. It is tested as it will
/// be printed, so that it still works when the user has copied it.
template <class Predicate>
std::optional<double> nearest_that_works(double value, const Predicate& works) {
  constexpr double factor = 1.01;
  constexpr int trials = 1400;  // which span a factor of a million
  for (int i = 0; i < trials; ++i) {
    for (const int power : {-i, i}) {
      const double trial = std::stod(fmt::format("{:.2g}", value * std::pow(factor, power)));
      if (works(trial)) return trial;
    }
  }
  return std::nullopt;
}

}  // namespace

double TimeStepChoice::step_with(const StatedUnits& stated, double k1) const {
  const FlatInterface& interface = model_.interface("[units]");
  const double density = stated.liquid_density / interface.phases().liquid_density;
  return std::sqrt(interface.surface_tension(k1) * density * std::pow(stated.spacing, 3) /
                   stated.surface_tension);
}

double TimeStepChoice::untuned(const StatedUnits& stated) const {
  return step_with(stated, model_.properties().scheme.k1.value());
}

std::array<double, 2> TimeStepChoice::relaxation_times(const StatedUnits& stated,
                                                       double step) const {
  const double per_viscosity = 3 * step / (stated.spacing * stated.spacing);
  return {0.5 + per_viscosity * stated.liquid_viscosity / stated.liquid_density,
          0.5 + per_viscosity * stated.gas_viscosity / stated.gas_density};
}

std::vector<double> TimeStepChoice::candidates(const StatedUnits& stated) const {
  const double shortest = step_with(stated, k1_of_least_tension);
  const double longest = untuned(stated);
  if (const double given = stated.time_step; given > 0) {
    if (given < shortest || given > std::max(longest, step_with(stated, k1_of_most_tension)))
      return {};
    return {given};
  }
  std::vector<double> steps{longest};
  while (!demands_.keeps_kelvins_law && 0.98 * steps.back() >= shortest)
    steps.push_back(0.98 * steps.back());
  return steps;
}

std::optional<double> TimeStepChoice::best(const StatedUnits& stated, double speed) const {
  const Properties& properties = model_.properties();
  const TwoPhaseProperties& phases = properties.two_phase.value();
  const double safe = safe_speed(phases.vapour_sound_speed);
  const std::vector<double> steps = candidates(stated);
  for (const bool survives_impact : {true, false}) {
    std::optional<double> chosen;
    for (const double step : steps) {
      // A lower Mach number is not worth a wrong frequency.
      const double tuning = std::pow(step / steps.front(), 2);
      if (chosen && frequency_error(phases.lattice, tuning) > allowed_frequency_error) break;
      const auto [tau, gas_tau] = relaxation_times(stated, step);
      const double nodes_a_step = speed * step / stated.spacing;
      if (nodes_a_step > highest_speed) continue;
      if (!is_in_stable_range(properties, tau, gas_tau, survives_impact)) continue;
      chosen = step;
      if (nodes_a_step <= safe) break;
    }
    if (chosen) return chosen;
  }
  return std::nullopt;
}

std::string TimeStepChoice::cause_of_refusal(const StatedUnits& stated) const {
  const std::vector<double> steps = candidates(stated);
  if (steps.empty()) {
    return fmt::format("with units.time_step = {:.3g} s, the surface tension is too {} to be tuned",
                       stated.time_step, stated.time_step > untuned(stated) ? "strong" : "weak");
  }
  if (best(stated, 0))
    return fmt::format("the speed {:.3g} m/s is more than {} nodes a step", demands_.speed,
                       highest_speed);
  const auto [tau, gas_tau] = relaxation_times(stated, steps.front());
  return fmt::format(
      "the surface tension asks for a time step of {:.2g} s, with which the relaxation times are "
      "{:.5g} in the liquid and {:.5g} in the gas, outside the stable range",
      steps.front(), tau, gas_tau);
}

std::vector<std::string> TimeStepChoice::fixes(const StatedUnits& stated) const {
  const auto nearest = [&](StatedUnits trial, double StatedUnits::*member) {
    return nearest_that_works(trial.*member, [&](double value) {
      trial.*member = value;
      return best(trial, demands_.speed).has_value();
    });
  };
  std::vector<std::string> found;
  if (const auto step =
          stated.time_step > 0 ? nearest(stated, &StatedUnits::time_step) : std::nullopt)
    return {fmt::format("units.time_step = {} s", *step), "no units.time_step"};
  if (const auto spacing = nearest(stated, &StatedUnits::spacing)) {
    const double factor = stated.spacing / *spacing;
    found.push_back(fmt::format("units.spacing = {} m, with {:.3g} times {} nodes along each axis",
                                *spacing, std::max(factor, 1 / factor),
                                factor > 1 ? "as many" : "fewer"));
  }
  if (best(stated, 0)) {
    const auto works = [&](double speed) { return best(stated, speed).has_value(); };
    if (const auto speed = nearest_that_works(demands_.speed, works))
      found.push_back(fmt::format("speeds of at most {} m/s", *speed));
    return found;
  }
  const auto liquid = nearest(stated, &StatedUnits::liquid_viscosity);
  const auto gas = nearest(stated, &StatedUnits::gas_viscosity);
  if (liquid) found.push_back(fmt::format("units.liquid_viscosity = {} Pa s", *liquid));
  if (gas) found.push_back(fmt::format("units.gas_viscosity = {} Pa s", *gas));
  if (liquid || gas) return found;
  // Both must change. The liquid's sets the Reynolds number, so it is kept as near as a gas with
  // the relaxation time 1 allows.
  StatedUnits trial = stated;
  trial.gas_viscosity *= 0.5 / (relaxation_times(stated, untuned(stated))[1] - 0.5);
  if (const auto least = nearest(trial, &StatedUnits::liquid_viscosity)) {
    trial = stated;
    trial.liquid_viscosity = *least;
    if (const auto with_it = nearest(trial, &StatedUnits::gas_viscosity)) {
      found.push_back(fmt::format(
          "units.liquid_viscosity = {} Pa s and units.gas_viscosity = {} Pa s", *least, *with_it));
    }
  }
  return found;
}

double TimeStepChoice::choose(const StatedUnits& stated) const {
  if (const auto step = best(stated, demands_.speed)) return *step;
  std::vector<std::string> changes = fixes(stated);
  if (changes.empty()) changes.emplace_back("lower speeds, and check that all values are in SI");
  throw ParameterError(
      "units", stated.time_step > 0 ? "time_step" : "spacing",
      fmt::format("the lattice cannot reach this flow at units.spacing = {} m, because {}: give {}",
                  stated.spacing, cause_of_refusal(stated), fmt::join(changes, "; or ")));
}

}  // namespace meniscus::detail
