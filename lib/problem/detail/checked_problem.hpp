#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/models/heat/detail/thermal_model.hpp>
#include <meniscus/models/immiscible/detail/mixture.hpp>
#include <meniscus/models/pseudopotential/detail/model.hpp>
#include <meniscus/problem/detail/survey.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {

/// An error in the side with this index, by which a case file finds its line.
struct SideError : InputError {
  SideError(const std::string& message, std::size_t of_side) : InputError(message), side(of_side) {}
  std::size_t side;
};

/// A problem that has passed all the checks that can be made without visiting its nodes.
class CheckedProblem {
 public:
  explicit CheckedProblem(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  /// A problem has either a mixture, or a pseudopotential model.
  [[nodiscard]] const std::optional<Mixture>& mixture() const { return mixture_; }
  [[nodiscard]] const Model& model() const;
  [[nodiscard]] const Properties& properties() const {
    return mixture_ ? mixture_->properties() : model_->properties();
  }
  /// Throws an InputError which says that `user` needs two phases, unless the fluid can have them.
  void require_two_phases(std::string_view user) const;
  /// This is empty for a problem without heat.
  [[nodiscard]] const std::optional<ThermalModel>& thermal() const { return thermal_; }
  /// Returns the thermal model that the problem would have with other values of [heat].
  [[nodiscard]] ThermalModel thermal_with(const Heat& heat) const;
  /// Returns the problem with every default filled in, except for the reference density of gravity,
  /// which depends on the survey. The interface width and the surface tension are set to the values
  /// that the model actually has.
  [[nodiscard]] Problem with_defaults() const;

  [[nodiscard]] const std::optional<Calibration>& calibration() const;
  /// Says why the improved scheme has taken the invariant one's place, if it has.
  [[nodiscard]] const std::optional<std::string>& failed_calibration() const {
    return failed_calibration_;
  }
  /// Takes over a checkpoint's `Problem::has_earlier_defaults`. The default scheme was then the
  /// improved one.
  void set_earlier_defaults(bool has_them, bool was_improved);

  void set_force(const Force& force);
  /// Throws InputError, and must then no longer be used.
  void set_side(std::size_t index, const Side& side);
  [[nodiscard]] bool has_open_sides() const;
  [[nodiscard]] std::vector<Body> bodies() const {
    return bodies_of(grid_, problem_.solids, problem_.sides);
  }
  /// Returns the density to which the open sides refer: that of the fill or, if a function gives
  /// the initial state, the median of its densities. With heat it is the density at the fluid's own
  /// temperature and the same pressure. A checkpoint replaces it by its own run's.
  [[nodiscard]] double ambient_density() const;
  [[nodiscard]] Phase ambient_phase() const;
  void set_ambient_density(double density) { ambient_density_ = density; }
  /// Returns the pressure that exerts no load: that of saturation, or else of the ambient density.
  [[nodiscard]] double reference_pressure() const;
  /// Widens a range by the densities of the other phase, if an open side brings that in.
  [[nodiscard]] StateRange with_entering_phases(StateRange range) const;

  /// Returns whether gravity's reference density defaults to the gas density, and not to 0, for a
  /// start within these densities.
  [[nodiscard]] bool defaults_to_weightless_gas(double lightest, double densest) const;

  /// The functions from here to `node_physics` need the survey, and throw until it has been set.
  /// The first survey throws InputError if a diffusivity is unstable in the initial state.
  void set_survey(Survey survey);
  [[nodiscard]] const Survey& survey() const { return survey_.value(); }
  [[nodiscard]] bool starts_as_one_phase() const;
  /// Returns the reference density of gravity: the given one, or its default.
  [[nodiscard]] double reference_density() const;
  [[nodiscard]] NodePhysics node_physics() const;

  [[nodiscard]] double fill_density() const;
  /// A fluid of one phase counts as a gas.
  [[nodiscard]] Phase fill_phase() const;
  /// The distance is negative within a solid, and infinite if there are no solids.
  [[nodiscard]] double distance_to_solids(const Vector& position) const;

 private:
  void take_improved_scheme();
  void check_regions() const;
  void check_wall_against_fluid(const Wall& wall, std::string_view owner) const;
  void require_tension_if(bool has_both_fluids) const;
  [[nodiscard]] bool has_side_along(int axis) const;
  [[nodiscard]] double mixture_reference_density() const;
  void check_sides() const;
  void check_heat() const;
  void check_diffusivities(const StateRange& start) const;
  /// Returns the density of `Initial::state`, brought to the fluid's temperature where it can be.
  [[nodiscard]] double unheated_density(const Vector& position) const;

  Problem problem_;
  Grid grid_;
  std::optional<Mixture> mixture_;
  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Model> replaced_model_;  // a caller may still refer to its properties
  std::optional<std::string> failed_calibration_;
  std::optional<ThermalModel> thermal_;
  std::optional<Survey> survey_;
  mutable std::optional<double> ambient_density_;
};

/// Returns the phase that enters through an open side. A fluid of one phase counts as a gas.
inline Phase entering_phase(const CheckedProblem& checked, const Side& side) {
  return side.phase.value_or(checked.ambient_phase());
}
inline bool brings_other_phase(const CheckedProblem& checked, const Side& side) {
  return entering_phase(checked, side) != checked.ambient_phase();
}

/// Makes the checks that a `Sketch` of the problem needs. Throws InputError.
void check_geometry(const Problem& problem);

/// Checks those settings of a wall that do not depend on the fluid. Throws InputError.
void check_wall(const Wall& wall);

/// The result keeps references to its arguments.
Geometry geometry_of(const CheckedProblem& checked, const Block& block);

}  // namespace meniscus::detail
