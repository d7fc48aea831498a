#pragma once

#include <meniscus/parallel/detail/ranks.hpp>

namespace meniscus::apps {

/// Runs MPI for as long as it lives, if mpirun or srun started the program as one of several. A
/// program that runs alone so starts at once, and needs no MPI daemon.
class Launch {
 public:
  /// Throws InputError if there are several and MPI cannot join them.
  Launch();
  ~Launch();
  Launch(const Launch&) = delete;
  Launch& operator=(const Launch&) = delete;

  [[nodiscard]] const Communicator& communicator() const { return communicator_; }

 private:
  Communicator communicator_;
};

/// Gives each rank its own GPU. Unless the user has set the threads, ranks that may run on the same
/// cores divide them: threads that wait by spinning on a shared core are many times slower. Call it
/// before Kokkos starts.
void share_machine(const detail::Ranks& ranks, const std::vector<std::string>& kokkos_arguments);

/// A job's use of one machine.
struct MachineUse {
  int ranks = 1;
  int threads = 1;      // of all those ranks
  int bound_cores = 1;  // on which any of them may run
  int cores = 1;        // that the job is allotted
  bool threads_were_chosen = false;
};

/// Empty unless the job leaves most of the machine idle.
std::string idle_cores_warning(const MachineUse& use);
/// The same, for the first such machine of this job. All ranks call it, after Kokkos has started.
std::string idle_cores_warning(const detail::Ranks& ranks,
                               const std::vector<std::string>& kokkos_arguments);

}  // namespace meniscus::apps
