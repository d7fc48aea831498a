#include <meniscus/models/heat/detail/heat_boundaries.hpp>
#include <meniscus/models/heat/detail/heat_control.hpp>
#include <meniscus/models/immiscible/detail/immiscible_control.hpp>
#include <meniscus/models/pseudopotential/detail/pseudopotential_control.hpp>
#include <meniscus/problem/detail/models.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/detail/side_checks.hpp>

namespace meniscus::detail {

Declaration declaration_of(const Problem& problem) {
  Declaration declaration;
  (is_immiscible(problem.fluid) ? declare_immiscible : declare_fluid)(declaration);
  if (problem.heat) declare_heat(declaration);
  return declaration;
}

int values_per_node(const Problem& problem, int dimension) {
  int values = 0;
  for (const StoredField& field : declaration_of(problem).fields) {
    if (!field.is(StoredField::on_demand) || (field.id == field::force && problem.force.field))
      values += field.components(dimension);
  }
  return values;
}

Boundaries boundaries_of(const Ranks& ranks, const CheckedProblem& checked,
                         const Geometry& geometry, int longest_copy) {
  const auto kinds_for = [](const Model& model) {
    return fluid_kinds(model.eos(), model.has_two_phases() ? &model.interface("a wall") : nullptr);
  };
  BoundaryKinds kinds = checked.mixture() ? immiscible_kinds() : kinds_for(checked.model());
  if (checked.thermal()) kinds.push_back(std::make_unique<HeatSurfaces>());
  Boundaries boundaries = find_boundaries({ranks, geometry, longest_copy}, std::move(kinds));
  const std::vector<Side>& sides = checked.problem().sides;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (is_open(sides[i].type) && boundaries.openings[i].area == 0) {
      throw InputError(
          side_text(sides[i]) +
          " reaches no fluid, because solids or other rules cover it: leave an opening");
    }
  }
  return boundaries;
}

std::vector<std::unique_ptr<ModelControl>> controls_of(const RunParts& run) {
  std::vector<std::unique_ptr<ModelControl>> controls;
  if (run.checked.mixture()) {
    controls.push_back(std::make_unique<ImmiscibleControl>(run));
  } else {
    controls.push_back(std::make_unique<PseudopotentialControl>(run));
  }
  if (run.checked.thermal()) controls.push_back(std::make_unique<HeatControl>(run));
  return controls;
}

}  // namespace meniscus::detail
