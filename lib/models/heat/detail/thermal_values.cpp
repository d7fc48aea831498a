#include <fmt/format.h>

#include <meniscus/models/heat/detail/thermal_values.hpp>
#include <meniscus/problem/detail/side_checks.hpp>

namespace meniscus::detail {

std::vector<ThermalValue> thermal_values_of(const Problem& problem) {
  using Part = ThermalValue::Part;
  std::vector<ThermalValue> values;
  const auto add_wall = [&](Part part, std::size_t index, const Wall& wall, const auto& owner) {
    if (has_thermal_condition(wall))
      values.push_back({part, index, owner(), wall.reduced_temperature, wall.heat_flux});
  };
  add_wall(Part::domain, 0, problem.domain.wall, [] { return "the domain's wall"; });
  for (std::size_t i = 0; i < problem.solids.size(); ++i)
    add_wall(Part::solid, i, problem.solids[i].wall,
             [&] { return fmt::format("solid {}", i + 1); });
  for (std::size_t i = 0; i < problem.sides.size(); ++i)
    add_wall(Part::side, i, problem.sides[i].wall, [&] { return side_text(problem.sides[i]); });

  const Initial& initial = problem.initial;
  if (initial.reduced_temperature)
    values.push_back({Part::fill, 0, "the fill", initial.reduced_temperature, {}});
  for (std::size_t i = 0; i < initial.regions.size() && !initial.state; ++i) {
    const Region& region = initial.regions[i];
    if (!region.reduced_temperature) continue;
    const char* const owner = region.phase == Phase::gas ? "a gas region" : "a liquid region";
    values.push_back({Part::region, i, owner, region.reduced_temperature, {}});
  }
  return values;
}

}  // namespace meniscus::detail
