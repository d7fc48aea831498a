#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <meniscus/models/heat/detail/heat_checks.hpp>
#include <meniscus/models/heat/detail/heat_rules.hpp>
#include <meniscus/models/heat/detail/stable_diffusivity.hpp>
#include <meniscus/models/immiscible/detail/start/demands.hpp>
#include <meniscus/models/pseudopotential/detail/kelvins_law.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rules.hpp>
#include <meniscus/models/pseudopotential/detail/thermo/coexistence.hpp>
#include <meniscus/problem/detail/checked_problem.hpp>
#include <meniscus/problem/detail/model_choice.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <utility>

namespace meniscus::detail {
namespace {

/// A bad fill density is the easier error to understand, so it is reported before any that the
/// model finds.
std::shared_ptr<const Model> model_of(const Problem& problem) {
  const double* density = std::get_if<double>(&problem.initial.fill);
  if (density != nullptr && problem.fluid.scale && !problem.fluid.interface_width) {
    require_usable_density({formula_of(problem.fluid), *problem.fluid.scale}, *density,
                           "the density of initial.fill");
  }
  return Model::of(problem.fluid, problem.scheme);
}

void check_force(const Force& force, int dimension) {
  require_vector(force.body, dimension, "force.body");
  require_vector(force.gravity, dimension, "force.gravity");
  require_finite(force.reference_density.value_or(0), "force.reference_density");
}

void check_units(Units units) {
  for (const Parameter& parameter : parameters_of(units).parameters)
    require_positive(*std::get<double*>(parameter.slot), "Units::" + parameter.key);
}

bool starts_from_function(const Initial& initial) { return initial.state || initial.temperature; }

void check_shape(const Shape& shape, std::string_view owner) {
  if (!shape.distance) throw InputError(fmt::format("{} has no shape: give it one", owner));
}

}  // namespace

void check_wall(const Wall& wall) {
  if (wall.contact_angle && wall.density) {
    throw InputError("a wall has a contact_angle and a wall_density: give one of them");
  }
  const double angle = wall.contact_angle.value_or(90);
  if (!(angle >= 10 && angle <= 170)) {
    throw InputError(fmt::format("a contact_angle is {}: give 10 to 170 degrees", angle));
  }
}

void check_geometry(const Problem& problem) {
  const Grid grid(problem.domain);
  check_force(problem.force, grid.dimension());
  for (const Solid& solid : problem.solids) check_shape(solid.shape, "a solid");
  for (const Region& region : problem.initial.regions) check_shape(region.shape, "a region");
  for (std::size_t i = 0; i < problem.sides.size(); ++i) {
    try {
      check_place(problem.sides[i], grid);
    } catch (const InputError& error) {
      throw SideError(error.what(), i);
    }
  }
}

Geometry geometry_of(const CheckedProblem& checked, const Block& block) {
  const Problem& problem = checked.problem();
  return {checked.grid(), block,         problem.domain.wall,
          problem.solids, problem.sides, !problem.has_earlier_defaults};
}

CheckedProblem::CheckedProblem(Problem problem)
    : problem_(std::move(problem)), grid_(problem_.domain) {
  refuse_other_model(problem_);
  if (is_immiscible(problem_.fluid)) {
    mixture_.emplace(problem_.fluid, problem_.scheme);
  } else {
    model_ = model_of(problem_);
  }
  if (problem_.units) check_units(*problem_.units);
  check_force(problem_.force, grid_.dimension());
  check_wall_against_fluid(problem_.domain.wall, "the domain");
  for (std::size_t i = 0; i < problem_.solids.size(); ++i) {
    const std::string name = fmt::format("solid {}", i + 1);
    check_shape(problem_.solids[i].shape, name);
    require_no_hole(problem_.solids[i].shape, name, grid_, problem_.units);
    check_wall_against_fluid(problem_.solids[i].wall, name);
    check_name(problem_.solids[i].name);
    require_vector(problem_.solids[i].torque_center.value_or(Vector{}), grid_.dimension(),
                   "the torque_center of " + name);
  }
  if (!(problem_.initial.noise >= 0 && problem_.initial.noise < 1)) {
    throw InputError(
        "initial.noise is a share of the density: give one from 0 to below 1, such as 0.01");
  }
  if (!problem_.initial.state) check_regions();
  if (problem_.heat) {
    // The ambient density needs the thermal equation of state, but not the conductivity.
    thermal_.emplace(model_, *problem_.heat, 0);
    thermal_ = thermal_with(*problem_.heat);
  }
  check_sides();
  check_heat();
  try {
    static_cast<void>(calibration());  // the slowest check
  } catch (const CalibrationError& error) {
    failed_calibration_ = error.what();
    // The surface tension stays the one that `derive_properties` gives.
    if (!tunes_the_tension(problem_)) problem_.scheme.k1 = model_->properties().scheme.k1;
    problem_.scheme.kelvin_k1 = false;
    take_improved_scheme();
  }
}

const Model& CheckedProblem::model() const {
  if (!model_) throw std::logic_error("the immiscible model has no equation of state");
  return *model_;
}

void CheckedProblem::require_two_phases(std::string_view user) const {
  if (model_) model_->require_two_phases(user);
}

void CheckedProblem::require_tension_if(bool has_both_fluids) const {
  if (!has_both_fluids || problem_.fluid.surface_tension) return;
  throw InputError(
      problem_.units ? "both fluids are present, but only one is stated: give both densities, both "
                       "viscosities and units.surface_tension"
                     : "both fluids are present: give fluid.surface_tension, such as 0.001");
}

void CheckedProblem::check_wall_against_fluid(const Wall& wall, std::string_view owner) const {
  check_wall(wall);
  if (wall.contact_angle.value_or(90) != 90) require_two_phases("a contact angle");
  if (wall.density) {
    require_usable_density(model().eos(), *wall.density,
                           fmt::format("the wall density of {}", owner), problem_.units);
  }
}

void CheckedProblem::take_improved_scheme() {
  problem_.scheme.source = Source::improved;
  replaced_model_ = std::exchange(model_, model_of(problem_));
}

void CheckedProblem::set_earlier_defaults(bool has_them, bool was_improved) {
  problem_.has_earlier_defaults = has_them;
  if (has_them && was_improved && problem_.scheme.source == Source::invariant)
    take_improved_scheme();
}

double CheckedProblem::reference_pressure() const {
  if (problem_.has_earlier_defaults || mixture_) return 0;
  return model_->has_two_phases() ? model_->interface("").phases().pressure
                                  : model_->eos().pressure(ambient_density());
}

const std::optional<Calibration>& CheckedProblem::calibration() const {
  static const std::optional<Calibration> none;
  return model_ ? model_->calibration(grid_.dimension()) : none;
}

ThermalModel CheckedProblem::thermal_with(const Heat& heat) const {
  return {model_, heat, model_->has_two_phases() ? 0 : ambient_density()};
}

void CheckedProblem::check_heat() const {
  check_thermal_values(*this);
  if (thermal_) check_surface_names(problem_);
  // The largest allowed diffusivity is not known before a function's start has been surveyed.
  if (!starts_from_function(problem_.initial) || survey_) check_diffusivities({});
}

void CheckedProblem::check_diffusivities(const StateRange& start) const {
  if (!thermal_) return;
  if (const auto excess = excess_of_diffusivity(*this, thinnest_state_of(*this, start)))
    throw InputError(*excess);
}

void CheckedProblem::set_survey(Survey survey) {
  if (!survey_ && starts_from_function(problem_.initial)) check_diffusivities(survey.start);
  if (mixture_) require_tension_if(survey.start.has_both_fluids());
  survey_ = std::move(survey);
}

void CheckedProblem::check_regions() const {
  require_vector(problem_.initial.velocity, grid_.dimension(), "initial.velocity");
  for (const Region& region : problem_.initial.regions) {
    const std::string name = region.phase == Phase::gas ? "a gas region" : "a liquid region";
    check_shape(region.shape, name);
    require_no_hole(region.shape, name, grid_, problem_.units);
    require_vector(region.velocity, grid_.dimension(), "the velocity of " + name);
    require_two_phases(name);
  }
  if (mixture_) return;
  require_usable_density(model_->eos(), fill_density(), "the density of initial.fill",
                         problem_.units);
}

void CheckedProblem::check_sides() const {
  SideChecks checks(*this);
  for (std::size_t i = 0; i < problem_.sides.size(); ++i) {
    try {
      if (const std::optional<Shape>& shape = problem_.sides[i].shape)
        require_no_hole(*shape, side_text(problem_.sides[i]), grid_, problem_.units);
      checks.check_next(problem_.sides[i]);
      check_wall_against_fluid(problem_.sides[i].wall, side_text(problem_.sides[i]));
    } catch (const InputError& error) {
      throw SideError(error.what(), i);
    }
  }
  if (mixture_) require_tension_if(names_both_fluids(problem_));
}

void CheckedProblem::set_side(std::size_t index, const Side& side) {
  problem_.sides.at(index) = side;
  refuse_other_model(problem_);
  check_sides();
  if (mixture_ && survey_) {
    Survey widened = *survey_;
    widened.start = with_entering_phases(widened.start);
    set_survey(widened);
  }
  check_heat();
}

bool CheckedProblem::has_open_sides() const {
  return std::any_of(problem_.sides.begin(), problem_.sides.end(),
                     [](const Side& side) { return is_open(side.type); });
}

double CheckedProblem::unheated_density(const Vector& position) const {
  const Initial& initial = problem_.initial;
  const NodeState state = initial.state(position);
  if (!thermal_) return state.density;
  double temperature = state.temperature;
  if (temperature == 0) {
    temperature = initial.temperature
                      ? initial.temperature(position)
                      : initial.reduced_temperature.value_or(thermal_->temperature());
  }
  return thermal_->heated(state.density, temperature, thermal_->temperature())
      .value_or(state.density);
}

double CheckedProblem::ambient_density() const {
  if (ambient_density_) return *ambient_density_;
  if (!problem_.initial.state || mixture_) return fill_density();
  std::vector<double> densities;
  for (const Coordinates& node : grid_.sample_nodes(1023)) {
    if (distance_to_solids(position_of(node)) > 1e-6)
      densities.push_back(unheated_density(position_of(node)));
  }
  if (densities.empty()) throw InputError("nearly every node is solid: give initial.fill instead");
  std::sort(densities.begin(), densities.end());
  return *(ambient_density_ = densities[densities.size() / 2]);
}

Phase CheckedProblem::ambient_phase() const {
  return mixture_ ? fill_phase() : model_->phase_of(ambient_density());
}

StateRange CheckedProblem::with_entering_phases(StateRange range) const {
  for (const Side& side : problem_.sides) {
    if (mixture_ && side.phase)
      range.include(mixture_->completed({0, {}, 0, 0, fraction_in(*side.phase)}, *side.phase));
    if (model_ && is_open(side.type) && brings_other_phase(*this, side))
      range.include({density_at(*this, side)});
  }
  return range;
}

Problem CheckedProblem::with_defaults() const {
  Problem problem = problem_;
  problem.fluid = resolved_fluid(properties());
  problem.scheme = properties().scheme;
  const auto resolve = [](Wall& wall) {
    if (!wall.density) wall.contact_angle = wall.contact_angle.value_or(90);
  };
  resolve(problem.domain.wall);
  for (Solid& solid : problem.solids) resolve(solid.wall);
  for (Side& side : problem.sides) {
    if (side.type == SideType::wall) side.wall = wall_with_defaults(side, problem.domain.wall);
  }
  if (!problem.initial.state && model_) problem.initial.fill = fill_density();
  return problem;
}

void CheckedProblem::set_force(const Force& force) {
  check_force(force, grid_.dimension());
  problem_.force = force;
}

bool CheckedProblem::starts_as_one_phase() const {
  if (mixture_) return !survey().start.has_both_fluids();
  return model_->is_one_phase(survey().start.lightest, survey().start.densest);
}

double CheckedProblem::reference_density() const {
  if (problem_.force.reference_density) return *problem_.force.reference_density;
  if (mixture_) return mixture_reference_density();
  return defaults_to_weightless_gas(survey().start.lightest, survey().start.densest)
             ? model_->interface("gravity").phases().gas_density
             : 0;
}

bool CheckedProblem::defaults_to_weightless_gas(double lightest, double densest) const {
  if (model_->is_one_phase(lightest, densest)) return false;
  if (problem_.scheme.source != Source::invariant) return true;
  // By Kelvin's law, a raised meniscus is at rest only if the vapour's pressure falls with height.
  // Along a periodic axis no wall would bear the vapour's weight, nor would a side that has one
  // pressure all over.
  for (int a = 0; a < grid_.dimension(); ++a) {
    if (problem_.force.gravity[a] != 0 &&
        (problem_.domain.periodic[a] || (has_side_along(a) && !problem_.has_earlier_defaults)))
      return true;
  }
  return false;
}

/// Tells whether a whole side that lies along an axis has one pressure all over.
bool CheckedProblem::has_side_along(int axis) const {
  return std::any_of(problem_.sides.begin(), problem_.sides.end(), [&](const Side& side) {
    return (side.type == SideType::pressure || side.type == SideType::outflow) && !side.shape &&
           axis_of(side.at) != axis;
  });
}

/// Where nothing would bear its weight, the surrounding fluid has none. One fluid does flow along a
/// periodic axis, since nothing else would move.
double CheckedProblem::mixture_reference_density() const {
  for (int a = 0; a < grid_.dimension(); ++a) {
    if (problem_.force.gravity[a] == 0) continue;
    if (problem_.domain.periodic[a] ? !starts_as_one_phase() : has_side_along(a))
      return problem_.initial.state ? survey().start.lightest : fill_density();
  }
  return 0;
}

NodePhysics CheckedProblem::node_physics() const {
  return model_->node_physics(grid_.dimension(), problem_.force, reference_density());
}

double CheckedProblem::distance_to_solids(const Vector& position) const {
  double least = HUGE_VAL;
  for (const Solid& solid : problem_.solids) {
    least = std::min(least, grid_.distance(solid.shape, position));
  }
  return least;
}

Phase CheckedProblem::fill_phase() const {
  if (mixture_) return std::get<Phase>(problem_.initial.fill);
  return model_->has_two_phases() ? model_->phase_of(fill_density()) : Phase::gas;
}

double CheckedProblem::fill_density() const {
  if (mixture_) return mixture_->density_of(fill_phase());
  if (const double* density = std::get_if<double>(&problem_.initial.fill)) return *density;
  const Coexistence& phases = model_->interface("an initial.fill of gas or liquid").phases();
  return std::get<Phase>(problem_.initial.fill) == Phase::gas ? phases.gas_density
                                                              : phases.liquid_density;
}

}  // namespace meniscus::detail
