#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

#include "bench/workload.hpp"

namespace meniscus::perf {

/// In million node updates a second.
struct Rate {
  double median, slowest, fastest;
};

/// Warms each workload up, then times them in turn, again and again, so that a machine's changing
/// load falls on all alike and their ratios hold.
std::vector<Rate> measure(const detail::Ranks& ranks, const std::vector<Workload>& workloads,
                          Index samples, double seconds_a_sample);

}  // namespace meniscus::perf
