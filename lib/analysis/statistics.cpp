#include <algorithm>
#include <limits>
#include <meniscus/analysis/statistics.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/numerics.hpp>
#include <meniscus/support/detail/vector_math.hpp>

namespace meniscus {

Statistics statistics(const Simulation& simulation) {
  using namespace detail;
  const auto& two_phase = simulation.properties().two_phase;
  const double liquid_from =
      two_phase ? (two_phase->lattice.gas_density + two_phase->lattice.liquid_density) / 2
                : std::numeric_limits<double>::infinity();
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

}  // namespace meniscus
