#include "common/launch.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>

namespace meniscus::apps {
namespace {

/// The processes that a launcher says it has started; 0 if it tells no number.
int launched_processes() {
  for (const char* count : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE"}) {
    if (const char* value = std::getenv(count)) return std::atoi(value);
  }
  // In a heterogeneous job, Slurm counts one part only.
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && std::getenv("SLURM_HET_SIZE") == nullptr ? std::atoi(tasks) : 0;
}

bool is_one_of_several() {
  if (const char* choice = std::getenv("MENISCUS_START_MPI")) return std::atoi(choice) != 0;
  if (launched_processes() > 0) return launched_processes() > 1;
  return std::getenv("PMIX_RANK") != nullptr || std::getenv("PMI_RANK") != nullptr;
}

/// One entry for each core: whether this process may run on it.
detail::Bytes allowed_cores() {
  detail::Bytes allowed;
#ifdef __linux__
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof(cores), &cores) != 0) return allowed;
  for (int core = 0; core < CPU_SETSIZE; ++core) allowed += CPU_ISSET(core, &cores) ? 'y' : 'n';
#endif
  return allowed;
}

}  // namespace

Launch::Launch() {
  if (!is_one_of_several()) return;
  communicator_ = detail::start_mpi();
  if (!detail::Ranks(communicator_).alone() || launched_processes() <= 1) return;
  detail::stop_mpi();
  throw InputError(
      "several processes were launched, but MPI sees this one alone: use the launcher of this "
      "build's MPI, or srun --mpi=pmix. For independent runs, set MENISCUS_START_MPI=0");
}

Launch::~Launch() {
  if (communicator_) detail::stop_mpi();
}

void share_machine(const detail::Ranks& ranks, const std::vector<std::string>& kokkos_arguments) {
  if (ranks.alone()) return;
  // Kokkos picks the GPU by this variable, which only some launchers set.
  setenv("MV2_COMM_WORLD_LOCAL_RANK", std::to_string(ranks.own_on_machine()).c_str(), 0);
  const detail::Bytes own = allowed_cores();
  const std::vector<detail::Bytes> all = ranks.gather_on_machine(own);
  const Index rivals = std::count(all.begin(), all.end(), own);
  const auto sets_threads = [](const std::string& flag) {
    return flag.find("threads") != std::string::npos;
  };
  if (rivals == 1 || own.empty() || std::getenv("OMP_NUM_THREADS") != nullptr ||
      std::any_of(kokkos_arguments.begin(), kokkos_arguments.end(), sets_threads)) {
    return;
  }
  const Index threads = std::max<Index>(1, std::count(own.begin(), own.end(), 'y') / rivals);
  setenv("KOKKOS_NUM_THREADS", std::to_string(threads).c_str(), 0);
}

}  // namespace meniscus::apps
