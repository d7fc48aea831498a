#include <algorithm>
#include <meniscus/analysis/boundary_flows.hpp>
#include <meniscus/models/detail/fluid_control.hpp>
#include <meniscus/problem/detail/side_checks.hpp>
#include <meniscus/solver/detail/solver.hpp>

namespace meniscus {

using namespace detail;

std::vector<SideFlow> side_flows(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  if (!solver.checked().has_open_sides()) return {};
  const MassThroughSides mass = solver.inspect<FluidControl>(&FluidControl::mass_through_sides);
  const std::vector<Side>& sides = simulation.problem().sides;
  const std::vector<std::string> labels = side_labels(sides);
  std::vector<SideFlow> flows;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if (is_open(sides[i].type)) flows.push_back({labels[i], mass.last_step[i], mass.total[i]});
  }
  return flows;
}

std::vector<SolidLoad> solid_loads(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  const auto by_name = solver.inspect<FluidControl>(&FluidControl::loads);
  std::vector<SolidLoad> loads;
  for (const Body& body : solver.checked().bodies()) {
    const Load& load = by_name.at(body.name);
    loads.push_back({body.name, {load[0], load[1], load[2]}, {load[3], load[4], load[5]}});
  }
  return loads;
}

WallLinks wall_links(const Simulation& simulation) {
  const Ranks& ranks = Solver::of(simulation).ranks();
  const WallCensus& own = Solver::of(simulation).facts().walls;
  return ranks.together([&] {
    WallLinks all{ranks.sum(own.links), ranks.sum(own.interpolated_links), {}};
    for (const Bytes& part : ranks.gather(to_bytes(own.cut_links))) {
      for (const Index link : from_bytes<Index>(part)) all.closed.push_back(link);
    }
    std::sort(all.closed.begin(), all.closed.end());
    return all;
  });
}

}  // namespace meniscus
