#include <fmt/format.h>

#include <algorithm>
#include <meniscus/analysis/detail/drop.hpp>
#include <meniscus/physics/detail/equilibrium.hpp>
#include <meniscus/solver/detail/fetch.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

template <class Visit>
void for_each_liquid_node(const Solver& solver, const Visit& visit) {
  const Coexistence& phases = solver.checked().model().interface("a drop").phases();
  solver.for_each_fluid_node([&](Index number, const NodeState& node) {
    if (node.density <= (phases.gas_density + phases.liquid_density) / 2) return;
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

void shift_along_x(Simulation& simulation, double distance) {
  constexpr Index wall_layer = 4;
  Solver& solver = Solver::of(simulation);
  const Block& block = solver.block();
  const Index last = solver.checked().grid().size()[0] - 1 - wall_layer;
  const Index directions = direction_count(block.dimension());
  const auto whole = static_cast<Index>(std::ceil(distance));
  const double t = static_cast<double>(whole) - distance;
  const std::array weights{-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                           -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
  // Each row as it lies `whole` nodes to the left, and three more nodes for the interpolation.
  const Index length = block.size()[0] + 3;
  std::vector<Coordinates> sources;
  for (Index row = 0; row < block.layout().rows(); ++row) {
    const auto [x, y, z] = block.node_numbered(row * block.size()[0]);
    for (Index i = 0; i < length; ++i) {
      sources.push_back({std::clamp(x + i - whole - 1, wall_layer, last), y, z});
    }
  }
  const std::vector<double> before = fetch(solver, Quantity::populations, sources);
  solver.for_each_slab([&](NodeRange nodes) {
    std::vector<double> after = solver.read(Quantity::populations, nodes);
    for (Index n = 0; n < nodes.count; ++n) {
      const Coordinates node = block.node_numbered(nodes.first + n);
      if (node[0] < wall_layer || node[0] > last) continue;
      std::fill_n(&after[n * directions], directions, 0);
      for (Index k = 0; k < 4; ++k) {
        const Index from = block.row_of(node) * length + node[0] - block.origin()[0] + k;
        for (Index i = 0; i < directions; ++i) {
          after[n * directions + i] += weights[k] * before[from * directions + i];
        }
      }
    }
    upload(solver.engine(), Quantity::populations, nodes, after);
  });
  solver.resume_at(solver.step());
}

void launch_liquid(Simulation& simulation, const Vector& velocity) {
  Solver& solver = Solver::of(simulation);
  const Coexistence& phases = solver.checked().model().interface("a launch").phases();
  // Only at the vapour's own density does the velocity fall off, so the interface moves as a whole.
  const double vapour = 2 * phases.gas_density;
  solver.for_each_slab([&](NodeRange nodes) {
    std::vector<double> f = solver.read(Quantity::populations, nodes);
    const std::vector<NodeState> states = solver.states(nodes);
    for (std::size_t n = 0; n < states.size(); ++n) {
      const auto& [density, before] = states[n];
      if (density <= vapour) continue;
      const Vector after =
          moved(before, velocity, (1 - vapour / density) / (1 - vapour / phases.liquid_density));
      const auto from = initial_populations<double, D2Q9>(density, {{before[0], before[1]}}, {});
      const auto to = initial_populations<double, D2Q9>(density, {{after[0], after[1]}}, {});
      for (int i = 0; i < D2Q9::directions; ++i) f[n * D2Q9::directions + i] += to[i] - from[i];
    }
    upload(solver.engine(), Quantity::populations, nodes, f);
  });
  solver.resume_at(solver.step());
}

}  // namespace meniscus::detail
