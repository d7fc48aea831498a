#include <fmt/format.h>

#include <meniscus/analysis/detail/measurement.hpp>
#include <meniscus/analysis/drop.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/support/detail/checks.hpp>

namespace meniscus {

using detail::Solver;

Drop measure_drop(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  return solver.ranks().together([&] {
    solver.checked().require_two_phases("a drop");
    const detail::Measurement measurement(solver);
    if (measurement.sums().liquid_nodes == 0) {
      if (solver.checked().mixture())
        throw RunError(fmt::format("there is no liquid at step {}, so there is no drop to measure",
                                   solver.step()));
      throw RunError(
          fmt::format("the drop has evaporated by step {}: make it larger, or the domain smaller",
                      solver.step()));
    }
    return measurement.drop();
  });
}

double density_near(const Simulation& simulation, const Vector& point) {
  const Solver& solver = Solver::of(simulation);
  const detail::Grid& grid = solver.checked().grid();
  return solver.ranks().together([&] {
    detail::require_vector(point, grid.dimension(), "the point");
    const Vector inside = grid.wrap_point(point);
    Coordinates node{};
    for (std::size_t a = 0; a < 3; ++a)
      node[a] = static_cast<Index>(std::floor(std::clamp(inside[a], -1e15, 1e15) + 0.5));
    return states_at(simulation, {node})[0].density;
  });
}

}  // namespace meniscus
