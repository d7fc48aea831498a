#pragma once

#include <cstdint>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// Returns the distance between the arrays of a field. Arrays that start 7 cache lines apart within
/// a page fall into different cache sets.
template <class Real>
Index stride_of_arrays(Index length) {
  constexpr Index line = 64 / sizeof(Real);
  const Index lines = (length + line - 1) / line;
  return (lines + (71 - lines % 64) % 64) * line;
}

/// Allocates `count` arrays of zeros, one after another, each of `length` values. The first
/// starts `page_offset` cache lines into a page; see `StoredField`.
template <class Real>
DeviceSpan<Real**> allocate_field(const std::string& label, int count, Index length,
                                  Index page_offset, DeviceArrays& arrays) {
  constexpr Index line = 64 / sizeof(Real);
  const Index stride = stride_of_arrays<Real>(length);
  const auto memory = arrays.uninitialized<Real>(label, count * stride + 64 * line);
  const auto first_line =
      static_cast<Index>(reinterpret_cast<std::uintptr_t>(memory.data()) / 64 % 64);
  DeviceSpan<Real**> fields(memory.data() + (64 + page_offset - first_line) % 64 * line, count,
                            stride);
  // The threads divide the sites as a sweep does, so that each page is placed in the memory nearest
  // to the thread that will use it.
  ParallelLaunch::for_each(
      "meniscus::engine::first_touch", stride, KOKKOS_LAMBDA(Index site) {
        for (int i = 0; i < count; ++i) fields(i, site) = 0;
      });
  return fields;
}

}  // namespace meniscus::detail
