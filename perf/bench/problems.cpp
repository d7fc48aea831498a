#include "bench/problems.hpp"

#include <algorithm>

#include "common/validation.hpp"

namespace meniscus::perf {

Problem benchmark_problem(Benchmark /*benchmark*/, const std::vector<Index>& size, Source source) {
  Problem problem = apps::paper_problem();
  problem.scheme.source = source;
  problem.domain.size = size;
  problem.domain.periodic = {false, true, true};
  Vector center{};
  for (std::size_t a = 0; a < size.size(); ++a) center[a] = static_cast<double>(size[a] - 1) / 2;
  const auto shortest = static_cast<double>(*std::min_element(size.begin(), size.end()));
  problem.initial.regions = {{Phase::liquid, ball(center, shortest / 4)}};
  problem.force.gravity = {0, -1e-7};
  return problem;
}

}  // namespace meniscus::perf
