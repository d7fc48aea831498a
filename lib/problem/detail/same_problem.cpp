#include <fmt/format.h>
#include <fmt/ranges.h>

#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/problem/detail/parameters.hpp>
#include <meniscus/problem/detail/same_problem.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {
namespace {

constexpr std::string_view same_problem_fix = "give every rank the same problem";
constexpr Index compared_nodes = 256;

template <class Value>
void add(Facts& facts, const std::string& name, const Value& value) {
  facts.emplace_back(name, fmt::to_string(value));
}

std::string text_of(const Scalar& scalar) {
  const auto write = [](const auto& value) -> std::string {
    if constexpr (std::is_same_v<decltype(value), const std::monostate&>) {
      return "the default";
    } else {
      return fmt::to_string(value);
    }
  };
  return std::visit(write, scalar);
}

double checksum_of(const Shape& shape, const Grid& grid) {
  double sum = 0;
  for (const Coordinates& node : grid.sample_nodes(compared_nodes))
    sum += std::atan(grid.distance(shape, position_of(node))) + 2;
  return sum;
}

void add_solids(Facts& facts, Problem& problem, const Grid& grid) {
  add(facts, "whether the domain moves", static_cast<bool>(problem.domain.wall.velocity));
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    Solid& solid = problem.solids[i];
    add(facts, fmt::format("a checksum of the shape of solid {}", i + 1),
        checksum_of(solid.shape, grid));
    add(facts, fmt::format("solid.{}.name", i + 1), solid.name);
    if (solid.torque_center)
      add_facts(facts, {fmt::format("solid.{}", i + 1), {{"torque_center", &*solid.torque_center}}},
                grid.dimension());
    add(facts, fmt::format("whether solid {} moves", i + 1),
        static_cast<bool>(solid.wall.velocity));
    add_facts(facts, {fmt::format("solid.{}", i + 1), parameters_of(solid.wall)}, grid.dimension());
  }
}

/// Returns sample nodes that every rank takes to be fluid, however it rounds.
std::vector<Coordinates> fluid_samples(const CheckedProblem& checked) {
  std::vector<Coordinates> nodes;
  for (const Coordinates& node : checked.grid().sample_nodes(compared_nodes)) {
    if (checked.distance_to_solids(position_of(node)) > 1e-6) nodes.push_back(node);
  }
  return nodes;
}

void add_initial_state(Facts& facts, const CheckedProblem& checked) {
  const InitialState initial(checked);
  double density = 0;
  double velocity = 0;
  double temperature = 0;
  for (const Coordinates& node : fluid_samples(checked)) {
    const NodeState state = initial.at(node);
    density += weighted_at(node, 0, state.density + std::max(state.liquid_fraction, 0.0));
    velocity += weighted_at(node, state.velocity);
    temperature += weighted_at(node, 0, state.temperature);
  }
  add(facts, "a checksum of the initial density", density);
  add(facts, "a checksum of the initial velocity", velocity);
  if (checked.thermal()) add(facts, "a checksum of the initial temperature", temperature);
}

}  // namespace

void add_facts(Facts& facts, const ParameterTable& table, int dimension) {
  for (const Parameter& parameter : table.parameters) {
    if (!parameter.is_reported || parameter.scope == Scope::rank) continue;
    const std::string name = table.name + '.' + parameter.key;
    std::vector<std::string> texts;
    for (const Scalar& value : parameter.values(dimension)) texts.push_back(text_of(value));
    if (std::holds_alternative<Vector*>(parameter.slot)) {
      // Each component is a fact of its own, since numbers need to agree only to round-off.
      for (int a = 0; a < dimension; ++a) add(facts, name + " along " + "xyz"[a], texts[a]);
    } else {
      const bool is_size = std::holds_alternative<std::vector<Index>*>(parameter.slot);
      facts.emplace_back(name, fmt::format("{}", fmt::join(texts, is_size ? " x " : ", ")));
    }
  }
}

void require_same_problem(const Ranks& ranks, const CheckedProblem& checked,
                          const Execution& execution) {
  if (ranks.alone()) return;
  Problem problem = checked.with_defaults();
  Execution own = execution;
  Facts facts;
  for (const ParameterTable& table : parameters_of(problem, own))
    add_facts(facts, table, checked.grid().dimension());
  if (!checked.mixture())
    add(facts, "the fluid's pressure at a low density", checked.model().eos().pressure(1e-2));
  add_solids(facts, problem, checked.grid());
  add_initial_state(facts, checked);
  require_agreement(ranks, facts, same_problem_fix);
  require_same_force(ranks, checked);
  require_same_sides(ranks, checked);
}

void require_same_sides(const Ranks& ranks, const CheckedProblem& checked) {
  if (ranks.alone()) return;
  const Grid& grid = checked.grid();
  std::vector<Side> sides = checked.problem().sides;
  Facts facts;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    Side& side = sides[i];
    const std::string name = fmt::format("side.{}", i + 1);
    add_facts(facts, {name, parameters_of(side)}, grid.dimension());
    add(facts, name + ".name", side.name);
    add(facts, fmt::format("whether side {} moves", i + 1), static_cast<bool>(side.wall.velocity));
    if (side.shape)
      add(facts, fmt::format("a checksum of the shape of side {}", i + 1),
          checksum_of(*side.shape, grid));
  }
  require_agreement(ranks, facts, same_problem_fix);
}

void require_same_force(const Ranks& ranks, const CheckedProblem& checked) {
  if (ranks.alone()) return;
  Force force = checked.problem().force;
  Facts facts;
  add_facts(facts, parameters_of(force), checked.grid().dimension());
  if (force.field) {
    double field = 0;
    for (const Coordinates& node : fluid_samples(checked))
      field += weighted_at(node, force.field(position_of(node)));
    add(facts, "a checksum of force.field", field);
  }
  require_agreement(ranks, facts, same_problem_fix);
}

}  // namespace meniscus::detail
