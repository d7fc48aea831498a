#pragma once

#include <cmath>
#include <cstring>
#include <meniscus/support/detail/portability.hpp>

#if defined(__CUDACC__) || defined(__HIP__)
#define MENISCUS_PACK_BYTES 0
#elif defined(__AVX512F__)
#include <immintrin.h>
#define MENISCUS_PACK_BYTES 64
#elif defined(__AVX__)
#define MENISCUS_PACK_BYTES 32
#else
#define MENISCUS_PACK_BYTES 16
#endif

// A node update is written for a `Value` that holds one node or several. These classes move such
// values between memory and registers.

namespace meniscus::detail {

template <class Real>
struct OneLane {
  using Value = Real;
  static constexpr int width = 1;

  MENISCUS_INLINE static OneLane between(int /*first*/, int /*end*/) { return {}; }
  MENISCUS_INLINE static Value load(const Real& from) { return from; }
  MENISCUS_INLINE static Value sqrt(Value value) { return std::sqrt(value); }
  MENISCUS_INLINE static Real sum(Value value) { return value; }
  MENISCUS_INLINE void store(Real& to, Value value) const { to = value; }
  [[nodiscard]] MENISCUS_INLINE Value zero_unused(Value value) const { return value; }
};

#if MENISCUS_PACK_BYTES == 0

template <class Real>
using AllLanes = OneLane<Real>;
template <class Real>
using SomeLanes = OneLane<Real>;

#else

/// As many consecutive nodes as a vector register holds, in the vector type of GCC and Clang. The
/// compiler's own vectoriser has no masked remainder, which costs short rows dearly.
template <class Real>
struct AllLanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC ignores the attribute on a dependent alias
  typedef Real Value __attribute__((vector_size(MENISCUS_PACK_BYTES)));
  static constexpr int width = MENISCUS_PACK_BYTES / sizeof(Real);

  MENISCUS_INLINE static Value load(const Real& from) {
    Value value;
    std::memcpy(&value, &from, sizeof(Value));
    return value;
  }
  MENISCUS_INLINE static Value sqrt(Value value) {
    MENISCUS_UNROLL
    for (int lane = 0; lane < width; ++lane) value[lane] = std::sqrt(value[lane]);
    return value;
  }
  MENISCUS_INLINE static Real sum(const Value& value) {
    Real total = 0;
    for (int lane = 0; lane < width; ++lane) total += value[lane];
    return total;
  }
  MENISCUS_INLINE void store(Real& to, const Value& value) const {
    std::memcpy(&to, &value, sizeof(Value));
  }
  [[nodiscard]] MENISCUS_INLINE Value zero_unused(const Value& value) const { return value; }
};

/// A pack at the end of a run. It loads every lane, but stores only its own.
template <class Real>
struct SomeLanes : AllLanes<Real> {
  using Value = typename AllLanes<Real>::Value;

  MENISCUS_INLINE static SomeLanes between(int first, int end) { return {{}, first, end}; }

  MENISCUS_INLINE void store(Real& to, const Value& value) const {
#ifdef __AVX512F__
    const unsigned mask = (1U << end) - (1U << first);
    if constexpr (sizeof(Real) == 8) {
      _mm512_mask_storeu_pd(&to, static_cast<__mmask8>(mask), value);
    } else {
      _mm512_mask_storeu_ps(&to, static_cast<__mmask16>(mask), value);
    }
#else
    for (int lane = first; lane < end; ++lane) (&to)[lane] = value[lane];
#endif
  }
  [[nodiscard]] MENISCUS_INLINE Value zero_unused(const Value& value) const {
    Value lane{};
    MENISCUS_UNROLL
    for (int i = 0; i < AllLanes<Real>::width; ++i) lane[i] = static_cast<Real>(i);
    return (lane >= static_cast<Real>(first)) & (lane < static_cast<Real>(end)) ? value : Value{};
  }

  int first, end;
};

#endif

}  // namespace meniscus::detail
