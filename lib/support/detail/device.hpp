#pragma once

#include <Kokkos_Core.hpp>
#include <memory>
#include <meniscus/support/detail/portability.hpp>
#include <meniscus/support/vector.hpp>
#include <string>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

// The Kokkos spaces, Views and policies that the kernels use. Only the API that all Kokkos versions
// from 3.4 share appears here.

namespace meniscus::detail {

using ExecutionSpace = Kokkos::DefaultExecutionSpace;
using MemorySpace = ExecutionSpace::memory_space;
constexpr bool runs_on_host = std::is_same_v<MemorySpace, Kokkos::HostSpace>;

template <class Data>
using DeviceView = Kokkos::View<Data, Kokkos::LayoutRight, MemorySpace>;

/// Kernels capture this unmanaged View. It counts no references, so a copy costs nothing.
template <class Data>
using DeviceSpan = Kokkos::View<Data, Kokkos::LayoutRight, MemorySpace, Kokkos::MemoryUnmanaged>;

template <class Data>
using HostSpan =
    Kokkos::View<Data, Kokkos::LayoutRight, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>;

/// Host memory that a GPU copies to and from at full speed.
#if KOKKOS_VERSION >= 40100 && (defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP))
using PinnedSpace = Kokkos::SharedHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_CUDA)
using PinnedSpace = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP)
using PinnedSpace = Kokkos::Experimental::HIPHostPinnedSpace;
#else
using PinnedSpace = Kokkos::HostSpace;
#endif

template <class Data>
using PinnedView = Kokkos::View<Data, Kokkos::LayoutRight, PinnedSpace>;

/// Asks the operating system for huge pages. A sweep over the grid reads ten or twenty arrays at
/// once, and the hardware prefetcher stops at every page boundary.
inline void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (runs_on_host && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

template <class T>
DeviceView<T*> uninitialized(const std::string& label, std::size_t size) {
  DeviceView<T*> view(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), size);
  advise_huge_pages(view.data(), size * sizeof(T));
  return view;
}

template <class T>
DeviceView<T*> to_device(const std::string& label, const std::vector<T>& values) {
  auto view = uninitialized<T>(label, values.size());
  Kokkos::deep_copy(view, HostSpan<const T*>(values.data(), values.size()));
  return view;
}

template <class View>
auto to_host(const View& view) {
  using T = typename View::non_const_value_type;
  std::vector<T> values(view.size());
  Kokkos::deep_copy(HostSpan<T*>(values.data(), values.size()), view);
  return values;
}

template <class View>
MENISCUS_INLINE Index length_of(const View& view) {
  return static_cast<Index>(view.extent(0));
}

/// Owns an object's device arrays and counts their bytes.
class DeviceArrays {
 public:
  template <class T>
  DeviceSpan<T*> keep(const DeviceView<T*>& view) {
    owners_.push_back(std::make_shared<DeviceView<T*>>(view));
    bytes_ += view.size() * sizeof(T);
    return view;
  }
  template <class T>
  DeviceSpan<T*> upload(const std::string& label, const std::vector<T>& values) {
    return keep(to_device(label, values));
  }
  template <class T>
  DeviceSpan<T*> zeros(const std::string& label, std::size_t size) {
    return keep(DeviceView<T*>(label, size));
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  std::vector<std::shared_ptr<void>> owners_;
  std::size_t bytes_ = 0;
};

/// The policy of every kernel. Each of its settings avoids a loss on GPUs, which
/// perf/kernel_registers.py checks for:
///
/// - Without a bound on the threads of a block, HIP plans for 1024, which leaves too few registers
///   for a collision.
/// - Unless one resident block is declared to be enough, nvcc spills registers to fit more.
/// - Without the hint, Kokkos passes a kernel of 512 bytes or more through constant memory, and the
///   host must then wait for the previous such kernel before each launch.
inline auto policy_over(Index count) {
  return Kokkos::Experimental::require(
      Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<Index>, Kokkos::LaunchBounds<256, 1>>(
          0, count),
      Kokkos::Experimental::WorkItemProperty::HintLightWeight);
}

/// Starts kernels. The tests replace it by a class that runs the items in a random order.
struct ParallelLaunch {
  /// On a CPU, fewer than `worth_threads` items run on the calling thread.
  template <class Body>
  static void for_each(const char* label, Index count, const Body& body,
                       Index worth_threads = 256) {
    if (count == 0) return;
    if constexpr (runs_on_host) {
      if (count < worth_threads) {
        for (Index i = 0; i < count; ++i) body(i);
        return;
      }
    }
    Kokkos::parallel_for(label, policy_over(count), body);
  }
};

}  // namespace meniscus::detail
