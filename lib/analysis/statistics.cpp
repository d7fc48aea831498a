#include <meniscus/analysis/detail/measurement.hpp>
#include <meniscus/analysis/statistics.hpp>

namespace meniscus {

Statistics statistics(const Simulation& simulation) {
  const detail::Solver& solver = detail::Solver::of(simulation);
  return solver.ranks().together([&] { return detail::Measurement(solver).statistics(); });
}

}  // namespace meniscus
