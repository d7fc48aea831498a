#pragma once

#include <functional>
#include <meniscus/support/vector.hpp>

namespace meniscus::detail {

/// Calls `work(first, end)` on ranges that together cover 0 to `count`, using the host's threads.
/// If several ranges throw, the exception of the lowest is passed on, as a plain loop would do.
///
/// The work runs in order on the calling thread if Kokkos has not been started, or if it is not
/// `thread_safe`. A user's own function never counts as thread safe.
void for_each_range(Index count, bool thread_safe, const std::function<void(Index, Index)>& work);

}  // namespace meniscus::detail
