#include <fmt/format.h>

#include <meniscus/analysis/detail/drop.hpp>
#include <meniscus/solver/detail/fetch.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>
#include <meniscus/thermo/detail/coexistence.hpp>

namespace meniscus::detail {
namespace {

template <class Visit>
void for_each_liquid_node(const Solver& solver, const Visit& visit) {
  const double surface = surface_density(solver.checked().model().interface("a drop").phases());
  solver.for_each_fluid_node([&](Index number, const NodeState& node) {
    if (node.density <= surface) return;
    visit(position_of(solver.block().node_numbered(number)), node);
  });
}

/// Each axis is bent into a circle, on which a seam does not split the drop.
Vector rough_center(const Solver& solver) {
  const Vector size = position_of(solver.checked().grid().size());
  Vector cosines{};
  Vector sines{};
  for_each_liquid_node(solver, [&](const Vector& position, const NodeState& /*node*/) {
    for (std::size_t a = 0; a < 3; ++a) {
      cosines[a] += std::cos(2 * pi * position[a] / size[a]);
      sines[a] += std::sin(2 * pi * position[a] / size[a]);
    }
  });
  Vector center{};
  for (std::size_t a = 0; a < 3; ++a) {
    solver.ranks().add_up({&sines[a], &cosines[a]});
    center[a] = std::atan2(sines[a], cosines[a]) * size[a] / (2 * pi);
  }
  return center;
}

}  // namespace

Drop measure_drop(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  const Grid& grid = solver.checked().grid();
  const Vector origin = rough_center(solver);
  double nodes = 0;
  double mass = 0;
  double angular_momentum = 0;
  Vector first{};
  Vector second{};
  Vector momentum{};
  for_each_liquid_node(solver, [&](const Vector& position, const NodeState& node) {
    Vector r = difference(position, origin);
    for (std::size_t a = 0; a < 3; ++a) {
      if (grid.periodic()[a]) r[a] = std::remainder(r[a], static_cast<double>(grid.size()[a]));
      second[a] += node.density * r[a] * r[a];
    }
    nodes += 1;
    mass += node.density;
    first = moved(first, r, node.density);
    momentum = moved(momentum, node.velocity, node.density);
    angular_momentum += node.density * (r[0] * node.velocity[1] - r[1] * node.velocity[0]);
  });
  std::vector<double*> sums{&nodes, &mass, &angular_momentum};
  for (std::size_t a = 0; a < 3; ++a)
    sums.insert(sums.end(), {&first[a], &second[a], &momentum[a]});
  solver.ranks().add_up(sums);
  if (nodes == 0) {
    throw RunError(
        fmt::format("the drop has evaporated by step {}: make it larger, or the domain smaller",
                    solver.step()));
  }
  const Vector offset = scaled(first, 1 / mass);
  Drop drop{mass, mass / nodes, grid.wrap_point(moved(origin, offset, 1)),
            scaled(momentum, 1 / mass)};
  for (std::size_t a = 0; a < 3; ++a) drop.spread[a] = second[a] / mass - offset[a] * offset[a];
  drop.angular_velocity =
      (angular_momentum / mass - offset[0] * drop.velocity[1] + offset[1] * drop.velocity[0]) /
      std::fmax(drop.spread[0] + drop.spread[1], 1e-30);
  return drop;
}

double density_near(const Simulation& simulation, const Vector& point) {
  const Solver& solver = Solver::of(simulation);
  const Vector inside = solver.checked().grid().wrap_point(point);
  Coordinates node{};
  for (std::size_t a = 0; a < 3; ++a) node[a] = static_cast<Index>(std::floor(inside[a] + 0.5));
  return fetch_states(solver, {node})[0].density;
}

}  // namespace meniscus::detail
