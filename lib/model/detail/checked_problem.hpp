#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/model/detail/model.hpp>
#include <meniscus/model/detail/survey.hpp>

namespace meniscus::detail {

/// A problem that has passed all the checks that can be made without visiting its nodes.
class CheckedProblem {
 public:
  explicit CheckedProblem(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Model& model() const { return *model_; }
  /// Returns the problem with every default filled in, except for the reference density of gravity,
  /// which depends on the survey. The interface width and the surface tension are set to the values
  /// that the model actually has.
  [[nodiscard]] Problem with_defaults() const;

  [[nodiscard]] const std::optional<Calibration>& calibration() const;

  void set_force(const Force& force);
  /// Returns whether gravity's reference density defaults to the gas density, and not to 0, for a
  /// start within these densities.
  [[nodiscard]] bool defaults_to_weightless_gas(double lightest, double densest) const;

  /// The functions from here to `node_physics` need the survey, and throw until it has been set.
  void set_survey(Survey survey) { survey_ = std::move(survey); }
  [[nodiscard]] const Survey& survey() const { return survey_.value(); }
  [[nodiscard]] bool starts_as_one_phase() const;
  /// Returns the reference density of gravity: the given one, or its default.
  [[nodiscard]] double reference_density() const;
  [[nodiscard]] NodePhysics node_physics() const;

  [[nodiscard]] double fill_density() const;
  /// The distance is negative within a solid, and infinite if there are no solids.
  [[nodiscard]] double distance_to_solids(const Vector& position) const;

 private:
  void check_regions() const;

  Problem problem_;
  Grid grid_;
  std::shared_ptr<const Model> model_;
  std::optional<Survey> survey_;
};

/// Checks those settings of a wall that do not depend on the fluid. Throws InputError.
void check_wall(const Wall& wall);

/// Finds the boundaries of a block. All ranks must call it; see `find_boundaries`.
Boundaries boundaries_of(const Ranks& ranks, const CheckedProblem& checked,
                         const Geometry& geometry, int longest_copy);

}  // namespace meniscus::detail
