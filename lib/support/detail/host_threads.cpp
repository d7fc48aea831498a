#include <algorithm>
#include <exception>
#include <future>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/machine/environment.hpp>
#include <meniscus/support/detail/machine/processors.hpp>
#include <vector>

namespace meniscus::detail {
namespace {

// A Kokkos for a GPU often has only the Serial back end for the host, and hipcc often lacks OpenMP.
// Such a build therefore starts threads of its own.

Index thread_count() {
  if (runs_on_host) return ExecutionSpace().concurrency();
  return std::max(1, threads_in_environment().value_or(static_cast<int>(own_processors().size())));
}

void on_each_thread(Index threads, const std::function<void(Index)>& work) {
  if (runs_on_host) {
    using Host = Kokkos::DefaultHostExecutionSpace;
    Kokkos::parallel_for("meniscus::support::host_work",
                         Kokkos::RangePolicy<Host, Kokkos::IndexType<Index>>(0, threads),
                         [&](Index thread) { work(thread); });
    return Host().fence();
  }
  std::vector<std::future<void>> others;  // which wait for their threads as they go
  for (Index thread = 1; thread < threads; ++thread)
    others.push_back(std::async(std::launch::async, std::cref(work), thread));
  work(0);
}

}  // namespace

void for_each_range(Index count, bool thread_safe, const std::function<void(Index, Index)>& work) {
  const Index threads =
      thread_safe && Kokkos::is_initialized() ? std::min(count, thread_count()) : 1;
  if (threads < 2) return work(0, count);
  // Each thread takes several ranges from across the whole, which evens out uneven costs.
  const Index ranges = std::min(count, 8 * threads);
  std::vector<std::exception_ptr> errors(ranges);
  on_each_thread(threads, [&](Index thread) {
    for (Index k = thread; k < ranges; k += threads) {
      try {
        work(k * count / ranges, (k + 1) * count / ranges);
      } catch (...) {
        errors[k] = std::current_exception();
      }
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace meniscus::detail
