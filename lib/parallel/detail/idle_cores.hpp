#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <string>

namespace meniscus::detail {

/// A job's use of one machine.
struct MachineUse {
  int ranks = 1;
  /// This is the total number of threads of those ranks.
  int threads = 1;
  /// This counts the cores on which at least one of the ranks may run.
  int bound_cores = 1;
  /// This counts the cores that are allotted to the job.
  int cores = 1;
  bool threads_were_chosen = false;
};

/// Returns a warning if the job leaves most of the machine idle.
std::string idle_cores_warning(const MachineUse& use);
/// Returns that warning for the first machine that this job leaves mostly idle. All ranks must call
/// it, after Kokkos has started. A rank that has no use for more cores gives 0 `threads`.
std::string idle_cores_warning(const Ranks& ranks, int threads, bool threads_were_chosen);

}  // namespace meniscus::detail
