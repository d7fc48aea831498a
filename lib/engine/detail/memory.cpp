#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <meniscus/engine/detail/memory.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

struct Shortage {
  double needed, usable;
};

/// Compares the need with the limit on this process, and with the memory of the machine or
/// container, which all its ranks share.
std::optional<Shortage> shortage_of(const Ranks& ranks, double bytes) {
  double shared = 0;
  for (const Bytes& one : ranks.gather_on_machine(to_bytes(std::vector{bytes}))) {
    shared += from_bytes<double>(one)[0];
  }
  double usable =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  double container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) usable = std::min(usable, container);
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    const auto own_limit = static_cast<double>(limit.rlim_cur);
    if (bytes > own_limit) return Shortage{bytes, std::min(own_limit, usable)};
  }
  return shared > usable ? std::optional(Shortage{shared, usable}) : std::nullopt;
}

}  // namespace

Block aligned_block(const Decomposition& decomposition, int rank, Precision precision) {
  return {decomposition.dimension(), decomposition.origin(rank), decomposition.size(rank),
          64 / bytes_of(precision)};
}

std::vector<Field> optional_fields_of(const Problem& problem) {
  return problem.force.field ? std::vector{Field::force} : std::vector<Field>{};
}

double state_bytes(const Block& block, Precision precision, const std::vector<Field>& optional) {
  Index bytes_per_site = 1;  // which tells whether the site is fluid
  for (const StoredField& field : stored_fields) {
    const bool is_asked_for = std::count(optional.begin(), optional.end(), field.id) != 0;
    if (!field.is(StoredField::optional) || is_asked_for)
      bytes_per_site += field.components(block.dimension()) * bytes_of(precision);
  }
  return static_cast<double>(block.layout().sites) * static_cast<double>(bytes_per_site);
}

void require_memory(const Ranks& ranks, const Block& block, Precision precision,
                    const std::vector<Field>& optional) {
  const auto shortage = shortage_of(ranks, state_bytes(block, precision, optional));
  if (!shortage) return;
  const std::string size = size_text(block.size(), block.dimension());
  throw InputError(
      fmt::format("{} {:.4g} GB, but the memory here is {:.4g} GB: lower domain.size, {}or run on "
                  "more machines",
                  ranks.alone() ? fmt::format("a grid of {} nodes needs", size)
                                : "the ranks on this machine need",
                  shortage->needed / 1e9, shortage->usable / 1e9,
                  precision == Precision::float64 ? "use single precision, " : ""));
}

double bytes_of_copies(const Block& block, int history) {
  const double copies = history > 0 ? 2.0 * history + 5 : 3;
  return copies * 8 * direction_count(block.dimension()) *
         static_cast<double>(block.layout().nodes());
}

void require_memory_for_copies(const Ranks& ranks, const Block& block, int history) {
  const auto shortage =
      shortage_of(ranks, bytes_of_copies(block, history) + state_bytes(block, Precision::float64));
  if (!shortage) return;
  throw InputError(
      fmt::format("the search for a steady state needs {:.4g} GB, but the memory here is {:.4g} "
                  "GB: shorten its history, or switch the acceleration off",
                  shortage->needed / 1e9, shortage->usable / 1e9));
}

}  // namespace meniscus::detail
