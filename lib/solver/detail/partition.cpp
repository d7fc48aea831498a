#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/same_problem.hpp>
#include <meniscus/solver/detail/fluid_shares.hpp>
#include <meniscus/solver/detail/partition.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/stopwatch.hpp>
#include <meniscus/support/errors.hpp>
#include <numeric>

namespace meniscus::detail {
namespace {

/// Returns a problem to time: the same lattice and fluid at rest, on about one rank's share of
/// nodes.
Problem probe_for(const CheckedProblem& checked, int ranks) {
  // Enough to leave a CPU's caches or to fill a GPU.
  const Index most = std::clamp<Index>(Index{1024} * backend_concurrency(), 1 << 19, 1 << 23);
  Problem probe;
  probe.domain.size = checked.problem().domain.size;
  std::vector<Index>& size = probe.domain.size;
  const auto nodes = [&] {
    return std::accumulate(size.begin(), size.end(), Index{1}, std::multiplies<>());
  };
  while (nodes() > std::clamp<Index>(checked.grid().nodes() / ranks, 1, most)) {
    const auto longest = std::max_element(size.begin() + 1, size.end());
    Index& side = *longest > 16 || size[0] == 1 ? *longest : size[0];
    side = (side + 1) / 2;
  }
  if (checked.properties().two_phase) {
    probe.fluid = checked.problem().fluid;
    probe.scheme = checked.problem().scheme;
  } else {
    probe.fluid.reduced_temperature = 1.5;
    probe.initial.fill = 1.0;
  }
  return probe;
}

/// Returns node updates per second. All ranks run at once, since they will share memory buses.
double measured_speed(const Ranks& ranks, const CheckedProblem& checked,
                      const Execution& execution) {
  Solver probe(probe_for(checked, ranks.count()), execution);
  probe.advance(2);
  ranks.check_errors();
  const Stopwatch clock;
  Index steps = 0;
  for (; clock.seconds() < 0.4; steps += 4) probe.advance(4);
  return static_cast<double>(steps * probe.fluid_nodes()) / clock.seconds();
}

/// Ranks of the same kind get their mean speed, so that noise in the timing leaves them equal.
std::vector<double> speeds_of(const Ranks& ranks, const CheckedProblem& checked,
                              const Execution& execution) {
  const std::vector<Bytes> kinds = ranks.gather(
      fmt::format("{} {} {} {} {}", backend_name(), backend_concurrency(), kernel_build(),
                  processor_name(), static_cast<int>(execution.schedule)));
  std::vector<double> speeds(kinds.size(), 1);
  if (std::count(kinds.begin(), kinds.end(), kinds[0]) == ranks.count()) return speeds;
  speeds = ranks.gather_values(measured_speed(ranks, checked, execution));
  std::map<Bytes, std::pair<double, double>> sum_and_count;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    sum_and_count[kinds[i]].first += speeds[i];
    sum_and_count[kinds[i]].second += 1;
  }
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    speeds[i] = sum_and_count[kinds[i]].first / sum_and_count[kinds[i]].second;
  }
  return speeds;
}

/// Returns one weight for each rank, with the sum 1.
std::vector<double> shares_of(const Ranks& ranks, std::vector<double> given,
                              const CheckedProblem& checked, const Execution& execution) {
  if (given.empty())
    given = ranks.alone() ? std::vector{1.0} : speeds_of(ranks, checked, execution);
  if (static_cast<int>(given.size()) != ranks.count()) {
    throw InputError(fmt::format("the weights number {} and the ranks {}: give one for each rank",
                                 given.size(), ranks.count()));
  }
  for (const double weight : given) require_positive(weight, "a rank's weight");
  const double total = std::accumulate(given.begin(), given.end(), 0.0);
  require_finite(total, "the sum of the weights");
  for (double& weight : given) weight = std::max(weight / total, 1e-100);
  return from_bytes<double>(ranks.broadcast(to_bytes(given)));
}

}  // namespace

Decomposition partition(const Ranks& ranks, const CheckedProblem& checked,
                        const Execution& execution, const Distribution& distribution) {
  require_same_version(ranks);
  require_same_problem(ranks, checked, execution);
  Facts facts;
  if (!distribution.weights.empty())
    facts.emplace_back("the weights", fmt::format("{}", fmt::join(distribution.weights, ", ")));
  if (!distribution.blocks.empty())
    facts.emplace_back("the blocks", fmt::format("{}", fmt::join(distribution.blocks, " x ")));
  require_agreement(ranks, facts, "give every rank the same problem");
  const std::vector<double> shares = shares_of(ranks, distribution.weights, checked, execution);
  return sharing_the_fluid(ranks, checked, shares, distribution.blocks);
}

}  // namespace meniscus::detail
