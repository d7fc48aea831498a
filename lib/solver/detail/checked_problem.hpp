#pragma once

#include <meniscus/domain/detail/grid.hpp>
#include <meniscus/solver/detail/model.hpp>

namespace meniscus::detail {

/// A problem that has passed every check that needs no pass over its nodes.
class CheckedProblem {
 public:
  explicit CheckedProblem(Problem problem);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Model& model() const { return model_; }

  void set_force(const Force& force);

  [[nodiscard]] double fill_density() const;
  [[nodiscard]] double wall_density(const Wall& wall) const;

 private:
  Problem problem_;
  Grid grid_;
  Model model_;
};

}  // namespace meniscus::detail
