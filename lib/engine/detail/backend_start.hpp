#pragma once

#include <meniscus/support/detail/machine/cards.hpp>
#include <optional>

namespace meniscus::detail {

/// Starts Kokkos with this process's share of the machine's GPUs and cores, and removes Kokkos'
/// flags from the arguments. Throws RunError if this build needs a GPU and none can be used.
/// Returns whether the user has chosen the number of threads.
bool start_backend(int& argc, char** argv);

/// Returns the GPU that Kokkos uses or is going to use, if there is one.
std::optional<Card> own_card();

/// Throws RunError unless the card with this number runs what was compiled for `target`. Kokkos
/// itself would abort. An empty target is unknown, and passes.
void require_card_for(const std::string& target, const std::vector<Card>& cards, int number);

}  // namespace meniscus::detail
