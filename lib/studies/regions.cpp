#include <meniscus/studies/detail/pore_space.hpp>
#include <meniscus/studies/regions.hpp>

namespace meniscus {

std::vector<std::vector<Index>> connected_regions(const Simulation& simulation, Phase phase) {
  const detail::Solver& solver = detail::Solver::of(simulation);
  return solver.ranks().together([&] {
    solver.checked().require_two_phases("connected_regions");
    const auto belongs = [&](const Fields& fields, std::size_t node) {
      return (fields.liquid_fraction[node] < 0.5) == (phase == Phase::gas);
    };
    std::vector<std::vector<Index>> regions;
    detail::studies::PoreSpace(simulation)
        .for_each_region(detail::studies::fluid_nodes(simulation, belongs), std::nullopt,
                         [&](const auto& nodes, bool /*crosses*/) { regions.push_back(nodes); });
    return regions;
  });
}

}  // namespace meniscus
