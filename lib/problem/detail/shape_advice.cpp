#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/domain/detail/distances.hpp>
#include <meniscus/domain/detail/meshes/mesh_distance.hpp>
#include <meniscus/domain/detail/meshes/placement.hpp>
#include <meniscus/domain/detail/sampled/parts.hpp>
#include <meniscus/problem/detail/shape_advice.hpp>
#include <meniscus/units/detail/wording.hpp>
#include <string_view>

namespace meniscus::detail {

void add_shape_warnings(const CheckedProblem& checked, std::vector<std::string>& warnings) {
  const Grid& grid = checked.grid();
  const auto judge = [&](const char* table, int number, const Shape& shape) {
    const std::string misplaced =
        placement_warning(shape, table == std::string_view("solid"), grid, checked.problem().units);
    if (!misplaced.empty())
      return warnings.push_back(fmt::format("[[{}]] number {}: {}", table, number, misplaced));
    if (shape.distance.target<MeshDistance>() != nullptr) return;
    const double radius = equivalent_radius(shape);
    const bool tiny = radius > 0 && radius < 0.5;
    // The reader of an image has counted its pixels, and its distance may not be a straight one.
    if (is_any_of<SampledDistance, PartDistance>(shape)) return;
    const Wording words(checked.problem().units);
    const bool huge = words.is_si() && radius > 0 && !grid.has_node_in(outside_of(shape));
    if (!tiny && !huge && grid.has_node_in(shape)) return;
    const char* const of_nodes = huge ? "covers every node" : "covers no node";
    std::vector<std::string> sides;
    for (const Index nodes : checked.problem().domain.size)
      sides.push_back(words.amount(static_cast<double>(nodes), Quantity::length, ".7g"));
    warnings.push_back(fmt::format(
        "[[{}]] number {} {}: give its place and size in {}, within the {} of domain.size", table,
        number, tiny ? "is smaller than a node" : of_nodes, words.either("nodes", "metres"),
        fmt::join(sides, " x ")));
  };
  const Problem& problem = checked.problem();
  int liquids = 0;
  int gases = 0;
  for (const Region& region : problem.initial.regions) {
    const bool liquid = region.phase == Phase::liquid;
    judge(liquid ? "liquid" : "gas", liquid ? ++liquids : ++gases, region.shape);
  }
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    if (!checked.survey().cuts_links[i])
      judge("solid", static_cast<int>(i) + 1, problem.solids[i].shape);
  }
}

}  // namespace meniscus::detail
