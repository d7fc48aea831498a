#pragma once

#include <meniscus/parallel/job.hpp>
#include <string>
#include <vector>


namespace meniscus::apps {

/// Gives each rank its own GPU. Unless the user has set the threads, ranks that may run on the same
/// cores divide them: threads that wait by spinning on a shared core are many times slower. Call it
/// before Kokkos starts.
void share_machine(const Job& job, const std::vector<std::string>& kokkos_arguments);

/// A job's use of one machine.
struct MachineUse {
  int ranks = 1;
  int threads = 1;      // of all those ranks
  int bound_cores = 1;  // on which any of them may run
  int cores = 1;        // that the job is allotted
  bool threads_were_chosen = false;
};

/// Returns a warning if the job leaves most of the machine idle.
std::string idle_cores_warning(const MachineUse& use);
/// Does the same for the first such machine of this job. All ranks call it, after Kokkos has started.
std::string idle_cores_warning(const Job& job,
                               const std::vector<std::string>& kokkos_arguments);

}  // namespace meniscus::apps
