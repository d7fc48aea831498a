#include <algorithm>
#include <meniscus/physics/detail/equilibrium.hpp>
#include <meniscus/solver/detail/fetch.hpp>
#include <meniscus/solver/detail/state_edits.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus::detail {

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
