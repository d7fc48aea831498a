#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <vector>

#include "bench/workload.hpp"

namespace meniscus::perf {

/// A measured speed, in million lattice node updates per second (MLUPS).
struct Rate {
  double median, slowest, fastest;
};

/// Warms up each workload, and then interleaves their timings. A changing load on the machine then
/// affects all of them alike, so their ratios stay meaningful.
std::vector<Rate> measure(const detail::Ranks& ranks, const std::vector<Workload>& workloads,
                          Index samples, double seconds_per_sample);

}  // namespace meniscus::perf
