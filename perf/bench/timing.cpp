#include "bench/timing.hpp"

#include <algorithm>

#include "common/progress.hpp"

namespace meniscus::perf {
namespace {

/// Returns the time that the slowest rank takes for the steps.
double seconds_for(const detail::Ranks& ranks, const Workload& workload, Index steps) {
  ranks.check_errors();
  const apps::Stopwatch clock;
  workload.advance(steps);
  const std::vector<double> seconds = ranks.gather_values(clock.seconds());
  return *std::max_element(seconds.begin(), seconds.end());
}

/// Returns a number of steps that takes about this long. The number is even, because odd and even
/// steps access memory differently.
Index steps_that_take(const detail::Ranks& ranks, double seconds, const Workload& workload) {
  Index steps = 2;
  double taken = seconds_for(ranks, workload, steps);
  while (taken < seconds / 2) {
    steps *= 2;
    taken = seconds_for(ranks, workload, steps);
  }
  return 2 *
         std::max<Index>(1, static_cast<Index>(static_cast<double>(steps) * seconds / taken / 2));
}

}  // namespace

std::vector<Rate> measure(const detail::Ranks& ranks, const std::vector<Workload>& workloads,
                          Index samples, double seconds_per_sample) {
  std::vector<Index> steps;
  steps.reserve(workloads.size());
  for (const Workload& workload : workloads) {
    steps.push_back(steps_that_take(ranks, seconds_per_sample, workload));
  }
  std::vector<std::vector<double>> mlups(workloads.size());
  for (Index sample = 0; sample < samples; ++sample) {
    for (std::size_t i = 0; i < workloads.size(); ++i) {
      const auto updates = static_cast<double>(steps[i] * ranks.sum(workloads[i].nodes));
      mlups[i].push_back(updates / seconds_for(ranks, workloads[i], steps[i]) / 1e6);
    }
  }
  std::vector<Rate> rates;
  for (std::vector<double>& values : mlups) {
    std::sort(values.begin(), values.end());
    const double median = (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
    rates.push_back({median, values.front(), values.back()});
  }
  return rates;
}

}  // namespace meniscus::perf
