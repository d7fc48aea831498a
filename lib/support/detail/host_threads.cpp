#include <Kokkos_Core.hpp>
#include <algorithm>
#include <exception>
#include <meniscus/support/detail/host_threads.hpp>
#include <vector>

namespace meniscus::detail {

void for_each_range(Index count, bool thread_safe, const std::function<void(Index, Index)>& work) {
  using HostThreads = Kokkos::DefaultHostExecutionSpace;
  const Index threads = thread_safe && Kokkos::is_initialized() ? HostThreads().concurrency() : 1;
  if (threads == 1 || count < 2) return work(0, count);
  // Each thread takes several ranges from across the whole, which evens out uneven costs.
  const Index ranges = std::min(count, 8 * threads);
  std::vector<std::exception_ptr> errors(ranges);
  Kokkos::parallel_for("meniscus::support::host_work",
                       Kokkos::RangePolicy<HostThreads, Kokkos::IndexType<Index>>(0, threads),
                       [&](Index thread) {
                         for (Index k = thread; k < ranges; k += threads) {
                           try {
                             work(k * count / ranges, (k + 1) * count / ranges);
                           } catch (...) {
                             errors[k] = std::current_exception();
                           }
                         }
                       });
  HostThreads().fence();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace meniscus::detail
