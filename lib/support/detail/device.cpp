#include <algorithm>
#include <meniscus/support/detail/device.hpp>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace meniscus::detail {

void copy_bytes_to_device(void* to, const void* from, std::size_t bytes) {
  Kokkos::deep_copy(DeviceSpan<char*>(static_cast<char*>(to), bytes),
                    HostSpan<const char*>(static_cast<const char*>(from), bytes));
}

void copy_bytes_to_host(void* to, const void* from, std::size_t bytes) {
  Kokkos::deep_copy(HostSpan<char*>(static_cast<char*>(to), bytes),
                    DeviceSpan<const char*>(static_cast<const char*>(from), bytes));
}

void advise_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (runs_on_host && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
#endif
}

void* DeviceArrays::add(const std::string& label, std::size_t bytes, const void* contents) {
  const auto view = std::make_shared<DeviceView<char*>>(detail::uninitialized<char>(label, bytes));
  owners_.push_back(view);
  void* const data = view->data();
  bytes_ += bytes;
  if (contents != nullptr) copy_bytes_to_device(data, contents, bytes);
  return data;
}

void share_among_threads(const char* label, Index count, const void* body,
                         void (*visit)(const void*, Index, Index)) {
  using Host = Kokkos::DefaultHostExecutionSpace;
  const Index parts = std::min<Index>(count, Host().concurrency());
  Kokkos::parallel_for(
      label, Kokkos::RangePolicy<Host, Kokkos::IndexType<Index>>(0, parts),
      [=](Index part) { visit(body, count * part / parts, count * (part + 1) / parts); });
}

}  // namespace meniscus::detail
