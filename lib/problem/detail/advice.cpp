#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <meniscus/models/heat/detail/heat_advice.hpp>
#include <meniscus/models/immiscible/detail/immiscible_advice.hpp>
#include <meniscus/models/pseudopotential/detail/stable_range.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/advice.hpp>
#include <meniscus/problem/detail/side_advice.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/units/detail/wording.hpp>

namespace meniscus::detail {
namespace {

/// Returns the largest external force per unit volume that acts on the densest fluid. A force field
/// is only sampled, at a few thousand nodes.
double strongest_force(const CheckedProblem& checked) {
  const Force& force = checked.problem().force;
  const Vector uniform =
      moved(force.body, force.gravity, densest(checked) - checked.reference_density());
  if (!force.field) return norm(uniform);
  double strongest = 0;
  for (const Coordinates& node : checked.grid().sample_nodes(4000)) {
    const double sample = norm(moved(uniform, force.field(position_of(node)), 1));
    if (std::isfinite(sample)) strongest = std::max(strongest, sample);
  }
  return strongest;
}

/// Warns if the force is so weak that round-off removes part of it. Each step adds about F / 3 to a
/// population of about rho / 9, so the acceleration F / rho must be well above the machine epsilon.
std::optional<std::string> lost_force_warning(const CheckedProblem& checked, Precision precision) {
  const bool single = precision == Precision::float32;
  const double least_acceleration = 10 * (single ? std::numeric_limits<float>::epsilon()
                                                 : std::numeric_limits<double>::epsilon());
  const double acceleration = strongest_force(checked) / densest(checked);
  if (acceleration == 0 || acceleration >= least_acceleration) return std::nullopt;
  return fmt::format(
      "the force changes the velocity by {:.2g} per step, and below {:.2g} {} precision loses part "
      "of it to round-off: {}raise the force",
      acceleration, least_acceleration, single ? "single" : "double",
      single ? "use double precision, or " : "");
}

void add_interface_warnings(const Properties& properties, std::vector<std::string>& warnings) {
  const TwoPhaseProperties& phases = properties.two_phase.value();
  if (phases.interface_width < 3.3) {
    warnings.push_back(
        fmt::format("the interface is thin, {:.1f} nodes, which makes spurious currents strong and "
                    "runs fragile: give fluid.interface_width = 5, and no fluid.scale",
                    phases.interface_width));
  }
  const double factor = 1 - 6 * properties.scheme.k1.value();
  if (factor < 0.3 || factor > 3) {
    warnings.push_back(fmt::format(
        "the surface tension is tuned by 1 - 6 k1 = {:.2g}, and is accurate from 0.3 to 3: a {} "
        "fluid.interface_width brings this factor closer to that range",
        factor, factor < 1 ? "larger" : "smaller"));
  }
}

std::optional<std::string> calibration_warning(const CheckedProblem& checked) {
  if (const auto& failure = checked.failed_calibration())
    return "this run takes the improved scheme, whose moving interfaces evaporate falsely, since " +
           *failure;
  constexpr double highest_lag = 0.02;
  const std::optional<Calibration>& calibration = checked.calibration();
  const double lag = calibration ? calibration->lag.value_or(0) : 0;
  if (lag <= highest_lag) return std::nullopt;
  return fmt::format(
      "even after calibration, the vapour lags a moving interface by up to {:.1f}% of its speed: "
      "{}",
      100 * lag, calibration_fix(checked.model().properties()));
}

/// Returns the least dp/drho of a start with one phase, which is thinnest where it is hottest.
double least_stiffness(const CheckedProblem& checked) {
  const StateRange& start = checked.survey().start;
  const auto stiffness = [&](double density, double temperature) {
    if (!checked.thermal() || start.hottest == 0) return checked.model().eos().stiffness(density);
    return checked.thermal()->eos().isotherm(temperature).stiffness(density);
  };
  return std::min(stiffness(start.lightest, start.hottest),
                  stiffness(start.densest, start.coldest));
}

void add_region_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  std::array<int, 2> numbers{};
  for (std::size_t i = 0; i < checked.survey().regions.size(); ++i) {
    const Region& region = checked.problem().initial.regions[i];
    const bool liquid = region.phase == Phase::liquid;
    const char* const phase = liquid ? "liquid" : "gas";
    const std::string name = fmt::format("{} region number {}", phase, ++numbers[liquid ? 1 : 0]);
    const char* const body = liquid ? "drop" : "bubble";
    const RegionFate fate = checked.survey().regions[i];
    if (fate == RegionFate::covered) {
      warnings.push_back(
          fmt::format("{} is covered by other regions, completely or except for a thin layer, so "
                      "its {} is lost: move or shrink those regions. To set the surroundings in "
                      "motion, give initial.velocity instead of a region",
                      name, body));
    } else if (fate == RegionFate::changes_nothing) {
      warnings.push_back(
          fmt::format("{} lies wholly in {}, so it makes no {}: change initial.fill, or move it",
                      name, phase, body));
    } else if (fate == RegionFate::has_no_fluid_node && checked.grid().has_node_in(region.shape)) {
      warnings.push_back(
          fmt::format("{} lies wholly within solids, so its {} is lost: move it", name, body));
    }
  }
}

void add_thin_wall_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  const Survey& survey = checked.survey();
  for (std::size_t i = 0; i < survey.thin_nodes.size(); ++i) {
    const Wall& wall = checked.problem().solids[i].wall;
    if (survey.cuts_links[i] && (wall.velocity || may_have_interfaces(checked))) {
      warnings.push_back(fmt::format(
          "solid number {} is thinner than a node in places, where it holds the fluid back, but "
          "{}: make it at least two nodes thick",
          i + 1,
          wall.velocity ? "does not move"
                        : "has no contact angle, and the phases feel each other through it"));
    } else if (survey.thin_nodes[i] > 0) {
      warnings.push_back(fmt::format(
          "solid number {} is one node thick at {} of its nodes, where its contact angle of {} "
          "degrees is ignored and 90 is used: make it at least two nodes thick",
          i + 1, survey.thin_nodes[i], wall.contact_angle.value_or(90)));
    }
  }
}

/// A region of liquid may be faster than sound in the vapour, which it merely pushes aside.
std::optional<std::string> start_speed_warning(const CheckedProblem& checked) {
  const Initial& initial = checked.problem().initial;
  const double fastest = checked.survey().start.fastest;
  auto excess = excess_of_speed(checked, densest_phase(checked), fastest);
  if (!excess && !initial.state && !checked.starts_as_one_phase()) {
    double of_gas = checked.fill_phase() == Phase::gas ? norm(initial.velocity) : 0;
    for (const Region& region : initial.regions) {
      if (region.phase == Phase::gas) of_gas = std::max(of_gas, norm(region.velocity));
    }
    excess = excess_of_speed(checked, Phase::gas, of_gas);
  }
  if (!excess) return std::nullopt;
  return "the fluid starts at speeds up to " + *excess;
}

}  // namespace

Phase lightest_phase(const CheckedProblem& checked) {
  if (!checked.starts_as_one_phase())
    return checked.mixture() ? checked.mixture()->lighter() : Phase::gas;
  if (checked.mixture())
    return checked.survey().start.most_liquid > 0.5 ? Phase::liquid : Phase::gas;
  return checked.model().phase_of(checked.survey().start.lightest);
}

bool may_have_interfaces(const CheckedProblem& checked) {
  return checked.properties().two_phase &&
         (!checked.starts_as_one_phase() || (checked.thermal() && may_change_phase(checked)));
}

Phase densest_phase(const CheckedProblem& checked) {
  if (checked.starts_as_one_phase()) return lightest_phase(checked);
  return checked.mixture() ? checked.mixture()->denser() : Phase::liquid;
}

double sound_speed(const CheckedProblem& checked, Phase phase) {
  if (checked.mixture()) return checked.properties().two_phase.value().vapour_sound_speed;
  const Model& model = checked.model();
  if (!model.has_two_phases() ||
      (checked.starts_as_one_phase() && phase == lightest_phase(checked)))
    return std::sqrt(std::max(least_stiffness(checked), 0.0));
  const Coexistence& phases = model.interface("").phases();
  return std::sqrt(
      model.eos().stiffness(phase == Phase::gas ? phases.gas_density : phases.liquid_density));
}

double safe_speed(double sound) {
  // The density varies with the flow by about Ma^2 / 2, which exceeds a tenth above this Mach
  // number. The lattice's own errors grow with the square of the speed, and exceed a few percent
  // above this lattice speed. See "Speeds" in docs/method.md.
  constexpr double highest_mach_number = 0.5;
  constexpr double highest_lattice_speed = 0.1;
  return std::min(highest_mach_number * sound, highest_lattice_speed);
}

std::optional<std::string> excess_of_speed(const CheckedProblem& checked, Phase phase, double speed,
                                           const std::string& fix) {
  const double sound = sound_speed(checked, phase);
  const double safe = safe_speed(sound);
  if (speed <= safe) return std::nullopt;
  const char* const of_phase = phase == Phase::liquid ? "liquid"
                               : checked.mixture()    ? "gas"
                                                      : "vapour";
  const Wording words(checked.problem().units);
  const auto text = [&](double value) { return words.amount(value, Quantity::velocity, ".2g"); };
  return fmt::format(
      "{}, a Mach number of {:.2g} by the {}'s speed of sound, {}, at which {}: {}keep speeds "
      "within {}{}",
      text(speed), speed / sound, checked.properties().two_phase ? of_phase : "fluid", text(sound),
      safe < safe_speed(HUGE_VAL) ? "the flow changes its density by more than a tenth"
                                  : "the lattice's own errors exceed a few percent",
      fix, text(safe),
      words.either(" nodes a step", checked.mixture() ? ", or give a smaller units.time_step"
                                                      : ", or give a smaller units.spacing"));
}

double densest(const CheckedProblem& checked) {
  if (checked.starts_as_one_phase()) return checked.survey().start.densest;
  const Coexistence& phases = checked.properties().two_phase.value().lattice;
  return std::max(phases.liquid_density, phases.gas_density);
}

std::vector<std::string> warnings_about(const CheckedProblem& checked, Precision precision) {
  std::vector<std::string> warnings;
  if (checked.mixture()) {
    add_immiscible_warnings(checked, warnings);
  } else {
    if (const auto warning = lost_force_warning(checked, precision)) warnings.push_back(*warning);
    if (const auto warning = stable_range_warning(checked)) warnings.push_back(*warning);
  }
  if (!checked.mixture() && may_have_interfaces(checked)) {
    add_interface_warnings(checked.model().properties(), warnings);
    if (const auto warning = calibration_warning(checked)) warnings.push_back(*warning);
  }
  add_region_warnings(checked, warnings);
  add_thin_wall_warnings(checked, warnings);
  add_side_warnings(checked, warnings);
  if (checked.thermal()) add_heat_warnings(checked, precision, warnings);
  if (const auto warning = start_speed_warning(checked)) warnings.push_back(*warning);
  return warnings;
}

std::string likely_fix(const CheckedProblem& checked, Index step) {
  if (checked.mixture()) return likely_immiscible_fix(checked);
  const Problem& problem = checked.problem();
  const Properties& properties = checked.model().properties();
  const Wording words(problem.units);
  std::vector<std::string> fixes;
  if (checked.thermal() && step > checked.thermal()->heat().frozen_steps)
    add_heat_fixes(checked, fixes);

  const double lightest = properties.two_phase && !checked.starts_as_one_phase()
                              ? properties.two_phase->lattice.gas_density
                              : checked.survey().start.lightest;
  const double acceleration = norm(problem.force.gravity) + norm(problem.force.body) / lightest;
  if (acceleration * static_cast<double>(step) > 0.05 || problem.force.field) {
    fixes.push_back("lower the force, so that speeds stay below " +
                    words.amount(0.1, Quantity::velocity, ".2g"));
  }
  if (checked.has_open_sides())
    fixes.push_back("lower the speeds and pressure differences of the sides, or give " +
                    words.either("ramp_steps", "ramp_time"));
  const auto lets_liquid_in = [](const Side& side) { return side.phase == Phase::liquid; };
  if (problem.initial.regions.empty() && !checked.starts_as_one_phase() &&
      std::any_of(problem.sides.begin(), problem.sides.end(), lets_liquid_in))
    fixes.emplace_back("cover a liquid inlet with a [[liquid]], so that it starts gently");
  if (words.is_si() && problem.fluid.surface_tension)
    fixes.emplace_back(
        "keep the longest time step, with scheme.k1 = \"kelvin\" and no units.time_step");
  const double gas_tau = problem.fluid.gas_tau.value_or(problem.fluid.tau);
  if (!checked.starts_as_one_phase() && gas_tau < 0.7)
    fixes.push_back(words.either(fmt::format("raise fluid.gas_tau from {} to 1", gas_tau),
                                 "raise units.gas_viscosity"));
  if (problem.fluid.tau < 0.7) {
    fixes.push_back(
        words.either(fmt::format("raise fluid.tau from {} to 0.8 or more", problem.fluid.tau),
                     "raise units.liquid_viscosity"));
  }
  if (step < 200 && problem.initial.state) {
    fixes.emplace_back("start from regions, whose interfaces have the equilibrium profile");
  }
  const auto has_density = [](const Solid& solid) { return solid.wall.density.has_value(); };
  if (step < 200 && (problem.domain.wall.density ||
                     std::any_of(problem.solids.begin(), problem.solids.end(), has_density))) {
    fixes.emplace_back("give the walls a contact angle in place of a density");
  }
  if (properties.two_phase) {
    fixes.push_back(fmt::format("raise fluid.interface_width from {:.1f}, or lower {}",
                                properties.two_phase->interface_width,
                                words.either("fluid.scale", "units.spacing")));
  } else {
    fixes.emplace_back("lower the speeds or fluid.scale");
  }
  return fmt::format("Likely fix: {}.", fmt::join(fixes, "; or "));
}

}  // namespace meniscus::detail
