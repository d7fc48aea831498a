#include <fmt/format.h>

#include <algorithm>
#include <meniscus/engine/detail/backend.hpp>
#include <meniscus/engine/detail/backend_start.hpp>
#include <meniscus/parallel/detail/machine_share.hpp>
#include <meniscus/support/detail/machine/environment.hpp>
#include <meniscus/support/errors.hpp>

#include "meniscus_gpu_target.hpp"

namespace meniscus::detail {
namespace {

/// Returns the value of the last of Kokkos' flags that has one of these names.
std::optional<int> number_in_flags(const std::vector<std::string>& arguments,
                                   std::initializer_list<std::string> names) {
  std::optional<int> number;
  for (const std::string& argument : arguments) {
    for (const std::string& name : names) {
      if (argument.rfind(name + "=", 0) == 0) number = std::atoi(&argument[name.size() + 1]);
    }
  }
  return number;
}

/// Returns the number of the card that Kokkos is going to take.
int number_of_next_card(const std::vector<std::string>& arguments, int cards) {
  const auto by_flag = number_in_flags(arguments, {"--kokkos-device-id", "--kokkos-device"});
  const auto chosen = by_flag ? by_flag : number_in_environment({"KOKKOS_DEVICE_ID"});
  if (!chosen) return std::max(0, rank_on_machine().value_or(0)) % cards;
  if (*chosen >= 0 && *chosen < cards) return *chosen;
  throw InputError(fmt::format(
      "the GPU number {} is asked for, but this process sees {}: give one from 0 to {} as "
      "--kokkos-device-id or KOKKOS_DEVICE_ID",
      *chosen, cards, cards - 1));
}

void require_suitable_gpu(const std::vector<std::string>& arguments) {
  const auto [cards, fault] = visible_cards();
  if (!fault.empty()) {
    throw RunError("this is a " + backend_name() + " build, and this machine has " + fault +
                   ": run it on a machine with one, or use the openmp build");
  }
  if (cards.empty()) return;
  const int number = number_of_next_card(arguments, static_cast<int>(cards.size()));
  require_card_for(MENISCUS_GPU_TARGET, cards, number);
}

/// NVIDIA's cards also run what was built for an earlier member of their generation.
bool can_run(const Card& card, const std::string& target) {
  const std::string& own = card.target;
  const std::size_t minor = own.size() - 1;
  return own == target || (own.rfind("sm_", 0) == 0 && own.size() == target.size() &&
                           own.compare(0, minor, target, 0, minor) == 0 && own > target);
}

}  // namespace

void require_card_for(const std::string& target, const std::vector<Card>& cards, int number) {
  const auto suits = [&](const Card& card) { return can_run(card, target); };
  const Card& card = cards[number];
  if (target.empty() || suits(card)) return;
  const auto other = std::find_if(cards.begin(), cards.end(), suits);
  throw RunError(fmt::format(
      "this program was built for {0} GPUs, but its GPU is {1}, which is {2}: {3}rebuild it with "
      "./quickstart build {4} --arch {2}, or give pip -C cmake.define.MENISCUS_GPU_ARCH={2}",
      target, card.name, card.target,
      other == cards.end() ? ""
                           : fmt::format("choose {} with --kokkos-device-id={}, or ", other->name,
                                         other - cards.begin()),
      card.target.rfind("sm_", 0) == 0 ? "cuda" : "hip"));
}

std::optional<Card> own_card() {
  const std::vector<Card> cards = visible_cards().cards;
  if (cards.empty()) return std::nullopt;
  return cards[backend_is_running() ? number_of_own_card()
                                    : number_of_next_card({}, static_cast<int>(cards.size()))];
}

bool start_backend(int& argc, char** argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  require_suitable_gpu(arguments);

  const auto by_flag =
      number_in_flags(arguments, {"--kokkos-num-threads", "--kokkos-threads", "--threads"});
  const bool threads_are_chosen = by_flag || threads_in_environment();
  if (const auto threads = threads_are_chosen ? by_flag : share_of_processors())
    setenv("KOKKOS_NUM_THREADS", std::to_string(*threads).c_str(), 0);

  // Every Kokkos picks the GPU by this variable, which only one launcher sets. It is removed again,
  // since the ranks of any job that this process starts would inherit it.
  const char* const local_rank = "MV2_COMM_WORLD_LOCAL_RANK";
  const auto rank = std::getenv(local_rank) != nullptr ? std::nullopt : rank_on_machine();
  if (rank) setenv(local_rank, std::to_string(*rank).c_str(), 0);
  initialize_kokkos(argc, argv);
  if (rank) unsetenv(local_rank);
  return threads_are_chosen;
}

}  // namespace meniscus::detail
