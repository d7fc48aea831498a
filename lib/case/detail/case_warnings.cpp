#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <meniscus/case/detail/case_report.hpp>
#include <meniscus/case/detail/speeds/speeds.hpp>
#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/sampled/stepped_walls.hpp>
#include <meniscus/models/pseudopotential/detail/kelvins_law.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/shape_advice.hpp>
#include <meniscus/problem/detail/si/frequency_error.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

/// Returns the smallest initial radius at which a drop does not evaporate completely. The vapour
/// around a drop must be denser than over a flat interface, the more so the smaller the drop is,
/// and the drop has to supply that mass. This is R_min in "Evaporation of small drops" in
/// docs/method.md.
double smallest_lasting_radius(const CheckedProblem& checked) {
  const Model& model = checked.model();
  const FlatInterface& interface = model.interface("a drop");
  const Coexistence& phases = interface.phases();
  const double d = checked.grid().dimension();
  const double unit_ball = unit_ball_volume(checked.grid().dimension());
  // A drop of radius R is in equilibrium once it has lost the volume `loss / R` to the vapour.
  const double loss =
      (d - 1) * interface.vapour_pressure_rise(model.properties().scheme.k1.value()) /
      model.eos().stiffness(phases.gas_density) * static_cast<double>(checked.grid().nodes()) /
      (phases.liquid_density - phases.gas_density);
  if (loss <= 0) return 0;
  return std::pow(1 + d, 1 / d) * std::pow(loss / (d * unit_ball), 1 / (1 + d));
}

std::optional<std::string> evaporation_warning(const CheckedProblem& checked) {
  const Initial& initial = checked.problem().initial;
  if (checked.starts_as_one_phase() || initial.fill != decltype(initial.fill){Phase::gas})
    return std::nullopt;
  // The estimate is for a closed domain at one temperature.
  if (checked.has_open_sides() || checked.thermal()) return std::nullopt;
  double largest = 0;
  for (const Region& region : initial.regions) {
    if (region.phase != Phase::liquid) continue;
    const double radius = equivalent_radius(region.shape);
    // A pool of liquid keeps the vapour saturated, so no warning is needed.
    if (radius == 0) return std::nullopt;
    largest = std::max(largest, radius);
  }
  // The estimate is of first order in the curvature, and falls short by up to a tenth.
  const double least = 1.1 * smallest_lasting_radius(checked);
  if (largest == 0 || largest >= least) return std::nullopt;
  const Wording words(checked.problem().units);
  return fmt::format(
      "a drop of radius {} will evaporate in a domain this large: give it a radius above "
      "{}, or shrink the domain",
      words.amount(largest, Quantity::length, ".3g"),
      words.amount(std::ceil(least), Quantity::length));
}

/// Kelvin's k1 is made for an epsilon near 2.
std::optional<std::string> kelvin_warning(const CheckedProblem& checked) {
  if (!expects_kelvins_law(checked) || tunes_the_tension(checked.problem())) return std::nullopt;
  const auto excess = departure_from_kelvins_law(checked);
  if (!excess) return std::nullopt;
  return fmt::format("{}, because scheme.epsilon = {:.2g} is far from 2: {}", *excess,
                     checked.model().properties().scheme.epsilon.value(),
                     checked.problem().scheme.epsilon ? "remove scheme.epsilon"
                                                      : "give a larger fluid.interface_width");
}

/// The estimate is rough, so only a gross excess counts. The run itself measures the rest.
std::optional<std::string> speed_warning(const CheckedProblem& checked, Index steps) {
  const double speed = speed_from_force(checked, steps);
  const Phase driven =
      checked.problem().force.body == Vector{} ? densest_phase(checked) : lightest_phase(checked);
  if (!excess_of_speed(checked, driven, speed / 2)) return std::nullopt;
  return "the force may drive the speed to " +
         excess_of_speed(checked, driven, speed, "lower it, to ").value();
}

std::optional<std::string> frozen_warning(const Case& input) {
  const Index frozen = input.problem.heat.value_or(Heat{}).frozen_steps;
  if (frozen == 0 || frozen < input.steps) return std::nullopt;
  if (input.problem.units)
    return "no heat will flow, because heat.frozen_time lasts the whole run: raise run.time";
  return fmt::format(
      "no heat will flow, because heat.frozen_steps = {} lasts the whole run: raise run.steps",
      frozen);
}

void add_step_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  const std::vector<Solid>& solids = checked.problem().solids;
  for (std::size_t i = 0; i < solids.size(); ++i) {
    const bool has_flux = solids[i].wall.heat_flux.value_or(0) != 0;
    if (!is_any_of<PixelDistance>(solids[i].shape) ||
        (checked.starts_as_one_phase() && !has_flux) ||
        !has_steps(nodes_in(solids[i].shape, checked.grid()), checked.grid()))
      continue;
    const auto warn = [&](const char* harm) {
      warnings.push_back(
          fmt::format("[[solid]] number {} is an image, whose steps {} wherever its walls are "
                      "inclined or curved: give it smooth = true",
                      i + 1, harm));
    };
    if (!checked.starts_as_one_phase()) warn("pin contact lines");
    if (has_flux) warn("add to the area of its heat_flux");
  }
}

}  // namespace

std::vector<std::string> warnings_about(const Case& input, const CheckedProblem& checked) {
  std::vector<std::string> warnings = input.warnings;
  for (const std::string& warning : warnings_about(checked, input.execution.precision))
    warnings.push_back(warning);
  add_shape_warnings(checked, warnings);
  add_step_warnings(checked, warnings);
  if (checked.mixture()) return warnings;
  for (const auto& warning :
       {evaporation_warning(checked), kelvin_warning(checked), frequency_warning(checked),
        speed_warning(checked, input.steps), frozen_warning(input)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace meniscus::detail
