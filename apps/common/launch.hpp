#pragma once

#include <meniscus/parallel/job.hpp>
#include <string>
#include <vector>

namespace meniscus::apps {

/// Gives each rank its own GPU. Unless the user has set the number of threads, it also divides the
/// cores among the ranks that may run on them, because threads that busy-wait on a shared core are
/// many times slower. Call it before Kokkos starts.
void share_machine(const Job& job, const std::vector<std::string>& kokkos_arguments);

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
/// it, after Kokkos has started.
std::string idle_cores_warning(const Job& job, const std::vector<std::string>& kokkos_arguments);

}  // namespace meniscus::apps
