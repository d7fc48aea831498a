#include <algorithm>
#include <meniscus/parallel/detail/machine_share.hpp>
#include <meniscus/support/detail/machine/environment.hpp>
#include <meniscus/support/detail/machine/processors.hpp>

namespace meniscus::detail {
namespace {

struct Neighbours {
  int own_rank;
  /// The ranks that may run on the same processors as this one, which is among them.
  int sharers;
};

std::optional<Neighbours> met;

}  // namespace

void meet_ranks_on_machine(const Ranks& ranks) {
  if (ranks.alone()) return;
  const Processors own = own_processors();
  std::vector<int> rank_and_processors{ranks.own()};
  rank_and_processors.insert(rank_and_processors.end(), own.begin(), own.end());
  Neighbours found{0, 0};
  for (const Bytes& part : ranks.gather_on_machine(to_bytes(rank_and_processors))) {
    const std::vector<int> other = from_bytes<int>(part);
    found.own_rank += other.front() < ranks.own() ? 1 : 0;
    found.sharers += Processors(other.begin() + 1, other.end()) == own ? 1 : 0;
  }
  met = found;
}

std::optional<int> rank_on_machine() {
  if (met) return met->own_rank;
  // Slurm's comes last, since the ranks of another launcher inherit it from the job's script.
  return number_in_environment({"OMPI_COMM_WORLD_LOCAL_RANK", "MV2_COMM_WORLD_LOCAL_RANK",
                                "MPI_LOCALRANKID", "PALS_LOCAL_RANKID", "PMI_LOCAL_RANK",
                                "FLUX_TASK_LOCAL_ID", "SLURM_LOCALID"});
}

std::optional<int> share_of_processors() {
  const int sharers =
      met ? met->sharers
          : number_in_environment({"OMPI_COMM_WORLD_LOCAL_SIZE", "MV2_COMM_WORLD_LOCAL_SIZE",
                                   "MPI_LOCALNRANKS", "PALS_LOCAL_SIZE", "PMI_LOCAL_SIZE"})
                .value_or(1);
  if (sharers <= 1) return std::nullopt;
  const auto own = static_cast<int>(own_processors().size());
  const int divided = met ? own : static_cast<int>(processors_of_parent().size());
  const int share = std::max(1, divided / sharers);
  return share < own ? std::optional(share) : std::nullopt;
}

}  // namespace meniscus::detail
