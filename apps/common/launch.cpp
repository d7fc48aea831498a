#include "common/launch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/solver/runtime.hpp>

#include "common/cores.hpp"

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

detail::Bytes packed(const Processors& processors) {
  return detail::to_bytes(std::vector(processors.begin(), processors.end()));
}

/// Those of any rank on this machine.
Processors on_machine(const detail::Ranks& ranks, const Processors& own) {
  Processors all;
  for (const detail::Bytes& part : ranks.gather_on_machine(packed(own))) {
    for (const int processor : detail::from_bytes<int>(part)) all.insert(processor);
  }
  return all;
}

bool user_sets_threads(const std::vector<std::string>& kokkos_arguments) {
  const auto sets_threads = [](const std::string& flag) {
    return flag.find("threads") != std::string::npos;
  };
  return std::getenv("OMP_NUM_THREADS") != nullptr ||
         std::getenv("KOKKOS_NUM_THREADS") != nullptr ||
         std::any_of(kokkos_arguments.begin(), kokkos_arguments.end(), sets_threads);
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
  const Processors own = own_processors();
  const std::vector<detail::Bytes> all = ranks.gather_on_machine(packed(own));
  const Index sharers = std::count(all.begin(), all.end(), packed(own));
  if (sharers == 1 || own.empty() || user_sets_threads(kokkos_arguments)) return;
  const Index threads = std::max<Index>(1, static_cast<Index>(own.size()) / sharers);
  setenv("KOKKOS_NUM_THREADS", std::to_string(threads).c_str(), 0);
}

std::string idle_cores_warning(const MachineUse& use) {
  const int covered = std::min(use.threads, use.bound_cores);
  if (covered == 0 || 2 * covered > use.cores) return "";
  // Where threads crowd a core while another idles, nobody has meant it.
  const bool crowded = use.threads > use.bound_cores && (use.ranks > 1 || use.threads_were_chosen);
  const bool meant = use.ranks == 1 && use.threads_were_chosen;
  if (!crowded && (meant || use.cores - covered < 2)) return "";
  const int each = std::max(1, use.cores / use.ranks);
  return fmt::format(
      "this job's threads cover {0} of a machine's {1} cores: to use them all, give Open MPI's "
      "mpirun --map-by slot:PE={2} or --bind-to none, or give srun --cpus-per-task={2}; and unset "
      "OMP_NUM_THREADS or set it to {2}. Or start {1} ranks on each machine",
      covered, use.cores, each);
}

std::string idle_cores_warning(const detail::Ranks& ranks,
                               const std::vector<std::string>& kokkos_arguments) {
  const BuildInfo build = build_info();
  const bool has_threads = build.backend == "OpenMP";
  // A GPU needs few cores, and a serial program that runs alone cannot use more.
  const bool wants_cores = has_threads || (build.backend == "Serial" && !ranks.alone());
  const std::vector<detail::Bytes> threads_of_ranks = ranks.gather_on_machine(
      detail::to_bytes(std::vector{wants_cores ? detail::backend_concurrency() : 0}));
  MachineUse use{static_cast<int>(threads_of_ranks.size()), 0,
                 count_cores(on_machine(ranks, processors_of_all_threads())),
                 count_cores(on_machine(ranks, allotted_processors())),
                 user_sets_threads(kokkos_arguments)};
  // Not every site confines a job to its allotment.
  if (const char* allotted = std::getenv("SLURM_CPUS_ON_NODE"))
    use.cores = std::min(use.cores, std::atoi(allotted));
  bool all_want_cores = true;
  for (const detail::Bytes& part : threads_of_ranks) {
    const int threads = detail::from_bytes<int>(part).front();
    use.threads += threads;
    all_want_cores = all_want_cores && threads > 0;
  }
  for (const detail::Bytes& warning : ranks.gather(all_want_cores ? idle_cores_warning(use) : "")) {
    if (!warning.empty()) return warning;
  }
  return "";
}

}  // namespace meniscus::apps
