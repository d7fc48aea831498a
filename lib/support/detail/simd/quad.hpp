#pragma once

#include <meniscus/support/detail/simd/lanes.hpp>

namespace meniscus::detail {

/// Four sums that grow together, in one vector register on a CPU.
struct Quad {
#if MENISCUS_PACK_BYTES > 0
  // NOLINTNEXTLINE(modernize-use-using): as in AllLanes
  typedef double Values __attribute__((vector_size(32), aligned(sizeof(double))));

  MENISCUS_INLINE void add(double factor, const Array<double, 4>& terms) {
    values += factor * *reinterpret_cast<const Values*>(terms.values);
  }
  MENISCUS_INLINE void add(const Quad& other) { values += other.values; }
#else
  using Values = Array<double, 4>;

  MENISCUS_INLINE void add(double factor, const Array<double, 4>& terms) {
    for (int i = 0; i < 4; ++i) values[i] += factor * terms[i];
  }
  MENISCUS_INLINE void add(const Quad& other) { add(1, other.values); }
#endif

  [[nodiscard]] MENISCUS_INLINE double dot(const Array<double, 4>& factors) const {
    return (factors[0] * values[0] + factors[1] * values[1]) +
           (factors[2] * values[2] + factors[3] * values[3]);
  }

  Values values;
};

}  // namespace meniscus::detail
