#include <fmt/format.h>

#include <algorithm>
#include <meniscus/parallel/detail/idle_cores.hpp>
#include <meniscus/support/detail/machine/environment.hpp>
#include <meniscus/support/detail/machine/processors.hpp>

namespace meniscus::detail {
namespace {

/// Counts the cores in the union of `own` over the ranks on this machine.
int cores_on_machine(const Ranks& ranks, const Processors& own) {
  Processors all;
  for (const Bytes& part : ranks.gather_on_machine(to_bytes(std::vector(own.begin(), own.end())))) {
    for (const int processor : from_bytes<int>(part)) all.insert(processor);
  }
  return count_cores(all);
}

}  // namespace

std::string idle_cores_warning(const MachineUse& use) {
  const int covered = std::min(use.threads, use.bound_cores);
  if (covered == 0 || 2 * covered > use.cores) return "";
  // A user may choose to run on few cores, but is unlikely to want several threads on one core
  // while another core is idle.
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

std::string idle_cores_warning(const Ranks& ranks, int threads, bool threads_were_chosen) {
  const std::vector<Bytes> of_ranks = ranks.gather_on_machine(to_bytes(std::vector{threads}));
  MachineUse use{static_cast<int>(of_ranks.size()), 0,
                 cores_on_machine(ranks, processors_of_all_threads()),
                 cores_on_machine(ranks, allotted_processors()), threads_were_chosen};
  // Some clusters do not confine a job to its allotted cores, so Slurm's count is consulted too.
  use.cores =
      std::min(use.cores, number_in_environment({"SLURM_CPUS_ON_NODE"}).value_or(use.cores));
  bool all_want_cores = true;
  for (const Bytes& part : of_ranks) {
    const int of_rank = from_bytes<int>(part)[0];
    use.threads += of_rank;
    all_want_cores = all_want_cores && of_rank > 0;
  }
  for (const Bytes& warning : ranks.gather(all_want_cores ? idle_cores_warning(use) : "")) {
    if (!warning.empty()) return warning;
  }
  return "";
}

}  // namespace meniscus::detail
