#include <fmt/format.h>

#include <algorithm>
#include <meniscus/io/detail/case_file.hpp>
#include <meniscus/solver/detail/advice.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {
namespace {

/// The vapour round a drop must be denser than over a flat surface, the more so the smaller the
/// drop, and the drop supplies that mass. Below this radius the two balance at no size.
double smallest_lasting_radius(const CheckedProblem& checked) {
  const Model& model = checked.model();
  const FlatInterface& interface = model.interface("a drop");
  const Coexistence& phases = interface.phases();
  const double d = checked.grid().dimension();
  const double unit_ball = unit_ball_volume(checked.grid().dimension());
  // A drop of radius R that has lost the volume `loss / R` is in balance.
  const double loss =
      (d - 1) * interface.vapour_pressure_rise(model.properties().scheme.k1.value()) /
      model.eos().stiffness(phases.gas_density) * static_cast<double>(checked.grid().nodes()) /
      (phases.liquid_density - phases.gas_density);
  if (loss <= 0) return 0;
  return std::pow(1 + d, 1 / d) * std::pow(loss / (d * unit_ball), 1 / (1 + d));
}

std::optional<std::string> evaporation_warning(const Case& input) {
  const Initial& initial = input.checked.problem().initial;
  if (initial.regions.empty() || initial.fill != decltype(initial.fill){Phase::gas})
    return std::nullopt;
  double largest = 0;
  for (std::size_t i = 0; i < initial.regions.size(); ++i) {
    if (initial.regions[i].phase != Phase::liquid) continue;
    if (input.radii[i] == 0) return std::nullopt;  // a pool keeps the vapour saturated
    largest = std::max(largest, input.radii[i]);
  }
  const double least = smallest_lasting_radius(input.checked);
  if (largest == 0 || largest >= least) return std::nullopt;
  return fmt::format(
      "a drop of radius {:.3g} will evaporate in a domain this large: give it a radius above "
      "{:.0f}, "
      "or shrink the domain",
      largest, std::ceil(least));
}

/// Free acceleration for the whole run, or the flow between the walls if that is slower. Solids,
/// and walls that the force points at, hold the fluid back in ways that this cannot tell.
std::optional<std::string> speed_warning(const Case& input) {
  const Problem& problem = input.checked.problem();
  const Grid& grid = input.checked.grid();
  if (!problem.solids.empty() || problem.initial.state) return std::nullopt;
  const Model& model = input.checked.model();
  const double fill = input.checked.fill_density();
  const bool has_liquid = model.has_two_phases() && !problem.initial.regions.empty();
  const double densest = has_liquid ? model.interface("").phases().liquid_density : fill;
  const Vector acceleration = moved(scaled(problem.force.body, 1 / fill), problem.force.gravity,
                                    1 - model.reference_density(problem.force) / densest);
  auto time = static_cast<double>(input.steps);
  double speed = 0;
  for (int a = 0; a < grid.dimension(); ++a) {
    const auto width = static_cast<double>(grid.size()[a]);
    if (!grid.periodic()[a] && !has_liquid)
      time = std::min(time, width * width / (8 * model.properties().viscosity));
  }
  for (int a = 0; a < grid.dimension(); ++a) {
    const double pull = std::abs(acceleration[a]);
    const double free_fall = std::sqrt(2 * pull * static_cast<double>(grid.size()[a]));
    speed = std::hypot(speed, grid.periodic()[a] ? pull * time : std::min(pull * time, free_fall));
  }
  if (speed <= safe_speed) return std::nullopt;
  return fmt::format(
      "the force may drive the speed to {:.2g}, a Mach number of {:.2g}: lower it, to keep speeds "
      "within {}",
      speed, mach_number(speed), safe_speed);
}

}  // namespace

std::vector<std::string> warnings_about(const Case& input) {
  std::vector<std::string> warnings = warnings_about(input.checked, input.execution.precision);
  for (const auto& warning : {evaporation_warning(input), speed_warning(input)}) {
    if (warning) warnings.push_back(*warning);
  }
  return warnings;
}

}  // namespace meniscus::detail
