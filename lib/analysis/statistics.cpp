#include <algorithm>
#include <limits>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <meniscus/thermo/detail/coexistence.hpp>

namespace meniscus {
namespace {

using namespace detail;

Statistics statistics_of_block(const Simulation& simulation) {
  const auto& two_phase = simulation.properties().two_phase;
  const double liquid_from =
      two_phase ? surface_density(two_phase->lattice) : std::numeric_limits<double>::infinity();
  Statistics result;
  result.density_min = std::numeric_limits<double>::infinity();
  CompensatedSum mass;
  Solver::of(simulation).for_each_fluid_node([&](Index /*number*/, const NodeState& node) {
    const double squared_speed = dot(node.velocity, node.velocity);
    mass.add(node.density);
    result.density_min = std::min(result.density_min, node.density);
    result.density_max = std::max(result.density_max, node.density);
    result.max_speed = std::max(result.max_speed, std::sqrt(squared_speed));
    result.kinetic_energy += node.density * squared_speed / 2;
    result.momentum = moved(result.momentum, node.velocity, node.density);
    result.liquid_nodes += node.density > liquid_from ? 1 : 0;
  });
  result.mass = mass.value();
  return result;
}

}  // namespace

Statistics statistics(const Simulation& simulation) {
  const Ranks& ranks = Solver::of(simulation).ranks();
  const std::vector<Statistics> blocks =
      ranks.together([&] { return ranks.gather_values(statistics_of_block(simulation)); });
  Statistics all = blocks.front();
  for (auto block = blocks.begin() + 1; block != blocks.end(); ++block) {
    all.mass += block->mass;
    all.density_min = std::min(all.density_min, block->density_min);
    all.density_max = std::max(all.density_max, block->density_max);
    all.max_speed = std::max(all.max_speed, block->max_speed);
    all.kinetic_energy += block->kinetic_energy;
    all.momentum = moved(all.momentum, block->momentum, 1);
    all.liquid_nodes += block->liquid_nodes;
  }
  return all;
}

}  // namespace meniscus
