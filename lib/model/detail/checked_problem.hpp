#pragma once

#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/model/detail/model.hpp>
#include <meniscus/model/detail/survey.hpp>

namespace meniscus::detail {

/// A problem that has passed every check that needs no pass over its nodes.
class CheckedProblem {
 public:
  explicit CheckedProblem(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Model& model() const { return model_; }

  void set_force(const Force& force);

  /// The members from here to `node_physics` depend on it, and throw until it is set.
  void set_survey(Survey survey) { survey_ = std::move(survey); }
  [[nodiscard]] const Survey& survey() const { return survey_.value(); }
  [[nodiscard]] bool starts_as_one_phase() const;
  /// The given one, or its default.
  [[nodiscard]] double reference_density() const;
  [[nodiscard]] NodePhysics node_physics() const;

  [[nodiscard]] double fill_density() const;
  /// Negative within one, and infinite if there is none.
  [[nodiscard]] double distance_to_solids(const Vector& position) const;

 private:
  Problem problem_;
  Grid grid_;
  Model model_;
  std::optional<Survey> survey_;
};

/// The checks of a wall that need no fluid.
void check_wall(const Wall& wall);

/// See find_boundaries.
Boundaries boundaries_of(const CheckedProblem& checked, const Geometry& geometry, int longest_copy);

/// On all ranks. Throws InputError if there is none.
Index count_fluid_nodes(const Ranks& ranks, const Boundaries& boundaries);

}  // namespace meniscus::detail
