#pragma once

#include <string>
#include <vector>

namespace meniscus::detail {

/// A GPU, as its driver describes it.
struct Card {
  std::string name;
  /// The compiler's name of its architecture, such as "sm_90" or "gfx90a".
  std::string target;
  /// This tells the cards of a machine apart, whichever of them a process may see.
  std::string identity;
  double bytes;
};

struct VisibleCards {
  std::vector<Card> cards;
  /// Why there are none. It is empty in a build for CPUs.
  std::string fault;
};

/// Returns the GPUs that this process may use, in the order of their numbers.
VisibleCards visible_cards();
/// Returns the number of the GPU that Kokkos has taken.
int number_of_own_card();

/// Waits for the GPU, if there is one. Throws RunError if a kernel has failed or was not launched.
void wait_for_gpu();

}  // namespace meniscus::detail
