#pragma once

#include <Kokkos_Core.hpp>
#include <memory>
#include <meniscus/support/detail/machine/gpu_launch.hpp>
#include <meniscus/support/detail/portability.hpp>
#include <meniscus/support/vector.hpp>
#include <string>
#include <vector>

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

// These and `DeviceArrays` work on bytes, because a View's allocation and copy take long to compile
// for each type. A copy waits for the device, and so throws RunError if a kernel has failed.
void copy_bytes_to_device(void* to, const void* from, std::size_t bytes);
void copy_bytes_to_host(void* to, const void* from, std::size_t bytes);

/// Asks the operating system for huge pages. A sweep over the grid reads ten or twenty arrays at
/// once, and the hardware prefetcher stops at every page boundary.
void advise_huge_pages(void* start, std::size_t bytes);

[[noreturn]] void throw_out_of_memory(double bytes, bool is_on_host);

/// Returns a View whose values are not set. Throws RunError if its memory cannot be had.
template <class View, class... Extents>
View allocate_view(const std::string& label, Extents... extents) {
  try {
    return View(Kokkos::view_alloc(Kokkos::WithoutInitializing, label), extents...);
  } catch (const std::exception&) {  // whose type depends on the version of Kokkos
    constexpr double value_bytes = sizeof(typename View::value_type);
    throw_out_of_memory((value_bytes * ... * static_cast<double>(extents)),
                        !std::is_same_v<typename View::memory_space, MemorySpace> || runs_on_host);
  }
}

template <class T>
DeviceView<T*> uninitialized(const std::string& label, std::size_t size) {
  auto view = allocate_view<DeviceView<T*>>(label, size);
  advise_huge_pages(view.data(), size * sizeof(T));
  return view;
}

/// Fills a whole View from the host's memory.
template <class View>
void copy_to_device(const View& view, const typename View::value_type* from) {
  copy_bytes_to_device(view.data(), from, view.size() * sizeof(*from));
}
template <class View>
void copy_to_host(typename View::non_const_value_type* to, const View& view) {
  copy_bytes_to_host(to, view.data(), view.size() * sizeof(*to));
}

template <class T>
DeviceView<T*> to_device(const std::string& label, const std::vector<T>& values) {
  auto view = uninitialized<T>(label, values.size());
  copy_to_device(view, values.data());
  return view;
}

template <class View>
auto to_host(const View& view) {
  std::vector<typename View::non_const_value_type> values(view.size());
  copy_to_host(values.data(), view);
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
  DeviceSpan<T*> uninitialized(const std::string& label, std::size_t size) {
    return DeviceSpan<T*>(static_cast<T*>(add(label, size * sizeof(T), nullptr)), size);
  }
  template <class T>
  DeviceSpan<T*> upload(const std::string& label, const std::vector<T>& values) {
    void* const data = add(label, values.size() * sizeof(T), values.data());
    return DeviceSpan<T*>(static_cast<T*>(data), values.size());
  }
  template <class T>
  DeviceSpan<T*> zeros(const std::string& label, std::size_t size) {
    return upload(label, std::vector<T>(size));
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  void* add(const std::string& label, std::size_t bytes, const void* contents);

  std::vector<std::shared_ptr<void>> owners_;
  std::size_t bytes_ = 0;
};

/// Divides `count` items evenly among the host's threads. Each calls `visit(body, first, end)`.
void share_among_threads(const char* label, Index count, const void* body,
                         void (*visit)(const void*, Index, Index));

/// Starts kernels. The tests replace it by a class that runs the items in a random order.
struct ParallelLaunch {
  /// The fused schedule would give a GPU one thread for a thousand nodes.
  static constexpr bool can_sweep_rows = runs_on_host;

  /// On a CPU, fewer than `worth_threads` items run on the calling thread.
  template <class Body>
  static void for_each(const char* label, Index count, const Body& body,
                       [[maybe_unused]] Index worth_threads = 256) {
    if (count == 0) return;
    if constexpr (runs_on_host) {
      if (count < worth_threads) return visit_items<Body>(&body, 0, count);
      share_among_threads(label, count, &body, visit_items<Body>);
    } else {
      launch_on_gpu(label, count, body);
    }
  }

  /// A CPU runs this one copy of a kernel's code, where Kokkos' launch would compile several.
  template <class Body>
  __attribute__((noinline)) static void visit_items(const void* body, Index first, Index end) {
    const Body& kernel = *static_cast<const Body*>(body);
    if constexpr (has_tally<Body>) {
      typename Body::Tally tally;
      for (Index i = first; i < end; ++i) kernel(i, tally);
      kernel.add_tally(tally);
    } else {
      for (Index i = first; i < end; ++i) kernel(i);
    }
  }
};

}  // namespace meniscus::detail
