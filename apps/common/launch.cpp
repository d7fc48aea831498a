#include "common/launch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <meniscus/solver/runtime.hpp>
#include <meniscus/support/vector.hpp>
#include <sstream>

#include "common/cores.hpp"

namespace meniscus::apps {
namespace {

/// Returns the value of `own` from every rank on this machine, in rank order.
std::vector<std::string> gather_on_machine(const Job& job, const std::string& own) {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const std::string machine = std::string(name.data()) + '\n';
  std::vector<std::string> here = job.gather(machine + own);
  const auto is_elsewhere = [&](const std::string& part) { return part.rfind(machine, 0) != 0; };
  here.erase(std::remove_if(here.begin(), here.end(), is_elsewhere), here.end());
  for (std::string& part : here) part.erase(0, machine.size());
  return here;
}

std::string packed(const Processors& processors) {
  return fmt::format("{}", fmt::join(processors, " "));
}

/// Returns the union of `own` over the ranks on this machine.
Processors on_machine(const Job& job, const Processors& own) {
  Processors all;
  for (const std::string& part : gather_on_machine(job, packed(own))) {
    std::istringstream numbers(part);
    for (int processor = 0; numbers >> processor;) all.insert(processor);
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

void share_machine(const Job& job, const std::vector<std::string>& kokkos_arguments) {
  if (job.size() == 1) return;
  const std::string rank = std::to_string(job.rank());
  const std::vector<std::string> here = gather_on_machine(job, rank);
  const auto local_rank = std::find(here.begin(), here.end(), rank) - here.begin();
  // Kokkos picks the GPU by this variable, which only some launchers set.
  setenv("MV2_COMM_WORLD_LOCAL_RANK", std::to_string(local_rank).c_str(), 0);
  const Processors own = own_processors();
  const std::vector<std::string> all = gather_on_machine(job, packed(own));
  const Index sharers = std::count(all.begin(), all.end(), packed(own));
  if (sharers == 1 || own.empty() || user_sets_threads(kokkos_arguments)) return;
  const Index threads = std::max<Index>(1, static_cast<Index>(own.size()) / sharers);
  setenv("KOKKOS_NUM_THREADS", std::to_string(threads).c_str(), 0);
}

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

std::string idle_cores_warning(const Job& job, const std::vector<std::string>& kokkos_arguments) {
  const BuildInfo build = build_info();
  const bool has_threads = build.backend == "OpenMP";
  // A GPU needs few cores, and a serial program that runs alone cannot use more.
  const bool wants_cores = has_threads || (build.backend == "Serial" && job.size() > 1);
  const std::vector<std::string> threads_of_ranks =
      gather_on_machine(job, std::to_string(wants_cores ? build.threads : 0));
  MachineUse use{static_cast<int>(threads_of_ranks.size()), 0,
                 count_cores(on_machine(job, processors_of_all_threads())),
                 count_cores(on_machine(job, allotted_processors())),
                 user_sets_threads(kokkos_arguments)};
  // Some clusters do not confine a job to its allotted cores, so Slurm's count is consulted too.
  if (const char* allotted = std::getenv("SLURM_CPUS_ON_NODE"))
    use.cores = std::min(use.cores, std::atoi(allotted));
  bool all_want_cores = true;
  for (const std::string& part : threads_of_ranks) {
    const int threads = std::stoi(part);
    use.threads += threads;
    all_want_cores = all_want_cores && threads > 0;
  }
  for (const std::string& warning : job.gather(all_want_cores ? idle_cores_warning(use) : "")) {
    if (!warning.empty()) return warning;
  }
  return "";
}

}  // namespace meniscus::apps
