#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <meniscus/solver/detail/memory.hpp>
#include <meniscus/support/errors.hpp>

namespace meniscus::detail {
namespace {

Index bytes_of(Precision precision) { return precision == Precision::float64 ? 8 : 4; }

/// The least of the machine's memory and the limits on this process and its container.
double usable_bytes() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  }
  double container = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container) bytes = std::min(bytes, container);
  return bytes;
}

}  // namespace

Block aligned_block(int dimension, const Coordinates& origin, const Coordinates& size,
                    Precision precision) {
  return {dimension, origin, size, 64 / bytes_of(precision)};
}

double state_bytes(const Block& block, Precision precision, bool has_force_field) {
  const int values =
      direction_count(block.dimension()) + 1 + (has_force_field ? block.dimension() : 0);
  return static_cast<double>(block.layout().sites) *
         static_cast<double>(values * bytes_of(precision) + 1);
}

void require_memory(const Block& block, Precision precision, bool has_force_field) {
  const double needed = state_bytes(block, precision, has_force_field);
  const double usable = usable_bytes();
  if (needed <= usable) return;
  const Coordinates& size = block.size();
  throw InputError(fmt::format(
      "a grid of {} nodes needs {:.4g} GB, but the memory here is {:.4g} GB: lower domain.size{}",
      fmt::join(size.begin(), size.begin() + block.dimension(), " x "), needed / 1e9, usable / 1e9,
      precision == Precision::float64 ? ", or use single precision" : ""));
}

double bytes_of_copies(const Block& block, const SteadyStateOptions& options) {
  const double copies = options.accelerate ? 2.0 * options.history + 5 : 3;
  return copies * 8 * direction_count(block.dimension()) *
         static_cast<double>(block.layout().nodes());
}

void require_memory_for_copies(const Block& block, const SteadyStateOptions& options) {
  const double needed =
      bytes_of_copies(block, options) + state_bytes(block, Precision::float64, false);
  const double usable = usable_bytes();
  if (needed <= usable) return;
  throw InputError(
      fmt::format("the search for a steady state needs {:.4g} GB, but the memory here is {:.4g} "
                  "GB: shorten its "
                  "history, or switch the acceleration off",
                  needed / 1e9, usable / 1e9));
}

}  // namespace meniscus::detail
