#include <algorithm>
#include <iomanip>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/machine/cards.hpp>
#include <meniscus/support/errors.hpp>
#include <sstream>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace meniscus::detail {

void copy_bytes_to_device(void* to, const void* from, std::size_t bytes) {
  wait_for_gpu();
  Kokkos::deep_copy(DeviceSpan<char*>(static_cast<char*>(to), bytes),
                    HostSpan<const char*>(static_cast<const char*>(from), bytes));
}

void copy_bytes_to_host(void* to, const void* from, std::size_t bytes) {
  wait_for_gpu();
  Kokkos::deep_copy(HostSpan<char*>(static_cast<char*>(to), bytes),
                    DeviceSpan<const char*>(static_cast<const char*>(from), bytes));
}

void throw_out_of_memory(double bytes, bool is_on_host) {
  wait_for_gpu();  // after a failed kernel, every allocation fails
  std::ostringstream message;
  message << (is_on_host ? "this process" : "the GPU") << " has no room for an array of "
          << std::setprecision(3) << bytes / 1e9 << " GB: lower domain.size, use single precision, "
          << (is_on_host ? "raise its limit of memory, or run on more machines"
                         : "stop what else runs on the GPU, or use more GPUs");
  throw RunError(message.str());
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
