#pragma once

#include <Kokkos_Core.hpp>
#include <meniscus/support/detail/portability.hpp>
#include <type_traits>

namespace meniscus::detail {

/// Sums in fixed point. Integers give the same sum in any order, so the result does not depend on
/// the threads or the ranks. They are in two's complement, so a partial sum may overflow as long
/// as the total fits.
template <int Count>
struct IntegerSums {
  static constexpr int count = Count;

  /// Other threads may add to `total` meanwhile.
  MENISCUS_INLINE void add_to(IntegerSums& total) const {
    MENISCUS_UNROLL
    for (int i = 0; i < count; ++i) {
      if (sums[i] != 0) Kokkos::atomic_add(&total.sums[i], sums[i]);
    }
  }

  Array<unsigned long long, Count> sums{};
};

/// A kernel that also sums over its items names a `Tally`, which derives from `IntegerSums`. It is
/// called as `body(k, tally)`. Its `add_tally(tally)` then gets the sum of each CPU thread or GPU
/// block, so that the items do not queue at one address.
template <class Body, class = void>
constexpr bool has_tally = false;
template <class Body>
constexpr bool has_tally<Body, std::void_t<typename Body::Tally>> = true;

}  // namespace meniscus::detail
