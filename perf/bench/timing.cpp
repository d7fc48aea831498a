#include "bench/timing.hpp"

#include <algorithm>

#include "common/progress.hpp"

namespace meniscus::perf {
namespace {

double seconds_for(const Workload& workload, Index steps) {
  const apps::Stopwatch clock;
  workload.advance(steps);
  return clock.seconds();
}

/// Even, since odd and even steps address memory differently.
Index steps_that_take(double seconds, const Workload& workload) {
  Index steps = 2;
  double taken = seconds_for(workload, steps);
  while (taken < seconds / 2) {
    steps *= 2;
    taken = seconds_for(workload, steps);
  }
  return 2 *
         std::max<Index>(1, static_cast<Index>(static_cast<double>(steps) * seconds / taken / 2));
}

}  // namespace

std::vector<Rate> measure(const std::vector<Workload>& workloads, Index samples,
                          double seconds_a_sample) {
  std::vector<Index> steps;
  steps.reserve(workloads.size());
  for (const Workload& workload : workloads) {
    steps.push_back(steps_that_take(seconds_a_sample, workload));
  }
  std::vector<std::vector<double>> mlups(workloads.size());
  for (Index sample = 0; sample < samples; ++sample) {
    for (std::size_t i = 0; i < workloads.size(); ++i) {
      const auto updates = static_cast<double>(steps[i] * workloads[i].nodes);
      mlups[i].push_back(updates / seconds_for(workloads[i], steps[i]) / 1e6);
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
