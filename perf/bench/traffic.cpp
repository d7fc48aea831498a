#include "bench/traffic.hpp"

#include <meniscus/solver/detail/solver.hpp>

namespace meniscus::perf {

using namespace detail;

double bytes_of_populations(const Simulation& simulation) {
  const int dimension = Solver::of(simulation).block().dimension();
  return static_cast<double>(direction_count(dimension) *
                             bytes_of(simulation.execution().precision));
}

double bytes_per_update(const Simulation& simulation) {
  const Solver& solver = Solver::of(simulation);
  const Problem& problem = simulation.problem();
  const auto value = static_cast<double>(bytes_of(simulation.execution().precision));
  const double populations = bytes_of_populations(simulation);
  double bytes = 2 * populations + 2 * value;
  if (problem.force.field) bytes += solver.block().dimension() * value;
  if (problem.heat) bytes += 6 * value;
  if (simulation.execution().schedule == Schedule::fused)
    return bytes / solver.engine().steps_per_pass();
  const double mask = simulation.execution().storage == Storage::dense ? 1 : 0;
  bytes += populations + 2 * mask;
  return problem.heat ? bytes + 2 * populations + 5 * value + mask : bytes;
}

}  // namespace meniscus::perf
