#pragma once

#include <meniscus/parallel/detail/ranks.hpp>
#include <optional>

// How the ranks on one machine divide its GPUs and cores. A `Job` finds that out for any launcher.
// Without one, the ranks must not wait for each other, and so rely on what the launcher says.

namespace meniscus::detail {

/// Compares this rank with the others on its machine. All ranks of the job must call it.
void meet_ranks_on_machine(const Ranks& ranks);

/// Returns this process's number among those of its job on this machine, if it is one of a job.
std::optional<int> rank_on_machine();

/// Returns this rank's share of the processors, if other ranks may run on them too. Threads that
/// busy-wait on a shared core are many times slower.
std::optional<int> share_of_processors();

}  // namespace meniscus::detail
