#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

#include "bench/workload.hpp"

namespace meniscus::perf {

/// In million node updates a second.
struct Rate {
  double median, slowest, fastest;
};

/// Warms each workload up, and then interleaves their timings. A changing load on the machine so
/// affects all of them alike, and their ratios stay meaningful.
std::vector<Rate> measure(const detail::Ranks& ranks, const std::vector<Workload>& workloads,
                          Index samples, double seconds_per_sample);

}  // namespace meniscus::perf
