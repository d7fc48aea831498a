#pragma once

#include <cstdint>
#include <limits>
#include <meniscus/support/detail/simd/interleaved_lanes.hpp>
#include <utility>

// `piecewise_cubic(table, intervals, place)` evaluates c0 + c1 t + c2 t^2 + c3 t^3, where t is the
// fractional part of `place`. Its whole part selects the interval, for each of which the table
// holds the four coefficients. A place that is not between 0 and `intervals` gives NaN.

namespace meniscus::detail {
inline namespace MENISCUS_PACKS {

template <class Real>
constexpr Real not_a_number = std::numeric_limits<Real>::quiet_NaN();

template <class Real>
MENISCUS_INLINE Real piecewise_cubic(const Real* table, std::int64_t intervals, Real place) {
  if (!(place > 0 && place < static_cast<Real>(intervals))) return not_a_number<Real>;
  const auto interval = static_cast<int>(place);
  const Real t = place - static_cast<Real>(interval);
  const Real* c = table + std::int64_t{4} * interval;
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

#if MENISCUS_PACK_BYTES > 0

/// Gather instructions are slow on most processors. The coefficients of a pack are instead loaded
/// in chunks of 16 bytes, one lane's at a time, and then transposed within the chunks.
template <class Real>
struct Coefficients {
  using Value = typename AllLanes<Real>::Value;
  static constexpr int width = AllLanes<Real>::width;
  static constexpr int in_chunk = 16 / sizeof(Real);
  // NOLINTNEXTLINE(modernize-use-using): as in AllLanes
  typedef std::int32_t Intervals __attribute__((vector_size(4 * width)));

  /// Returns a pack whose chunk k starts at `table[starts[lane + k in_chunk]]`.
  MENISCUS_INLINE static Value chunks(const Real* table, const Array<std::uint32_t, width>& starts,
                                      int lane) {
    const auto chunk = [&](int k) __attribute__((always_inline)) {
      return table + starts[lane + k * in_chunk];
    };
#if MENISCUS_PACK_BYTES == 16
    return AllLanes<Real>::load(*chunk(0));
#else
    const auto bits = [&](int k) __attribute__((always_inline)) {
      return _mm_loadu_ps(reinterpret_cast<const float*>(chunk(k)));
    };
#if MENISCUS_PACK_BYTES == 32
    return reinterpret_cast<Value>(_mm256_set_m128(bits(1), bits(0)));
#else
    __m512 all = _mm512_maskz_broadcast_f32x4(0xFFFF, bits(0));
    all = _mm512_mask_broadcast_f32x4(all, 0x00F0, bits(1));
    all = _mm512_mask_broadcast_f32x4(all, 0x0F00, bits(2));
    return reinterpret_cast<Value>(_mm512_mask_broadcast_f32x4(all, 0xF000, bits(3)));
#endif
#endif
  }

  /// Within each chunk, takes values of `a` and `b` in turn, from the half that `Half` numbers.
  template <int Half, int... Lane>
  MENISCUS_INLINE static Value zip(const Value& a, const Value& b,
                                   std::integer_sequence<int, Lane...> /*lanes*/) {
#ifdef __clang__
    return __builtin_shufflevector(a, b, source_of(Lane, Half)...);
#else
    return __builtin_shuffle(a, b, decltype(a < b){source_of(Lane, Half)...});
#endif
  }
  /// The lanes of `b` are numbered after those of `a`.
  MENISCUS_INLINE static constexpr int source_of(int lane, int half) {
    return lane % 2 * width + lane / in_chunk * in_chunk + (half * in_chunk + lane % in_chunk) / 2;
  }
  MENISCUS_INLINE static Array<Value, 2> zip(const Value& a, const Value& b) {
    constexpr std::make_integer_sequence<int, width> lanes;
    return {{zip<0>(a, b, lanes), zip<1>(a, b, lanes)}};
  }

  MENISCUS_INLINE static Array<Value, 4> of(const Real* table, const Intervals& intervals) {
    Array<std::uint32_t, width> starts;
    const Intervals places = 4 * intervals;
    __builtin_memcpy(starts.values, &places, sizeof(places));
    // Reading them from memory costs less than extracting each from its register.
    asm("" : "+m"(starts));
    Array<Value, 2> low, high;
    if constexpr (in_chunk == 2) {
      low = zip(chunks(table, starts, 0), chunks(table, starts, 1));
      high = zip(chunks(table + 2, starts, 0), chunks(table + 2, starts, 1));
    } else {
      auto even = zip(chunks(table, starts, 0), chunks(table, starts, 2));
      auto odd = zip(chunks(table, starts, 1), chunks(table, starts, 3));
      low = zip(even[0], odd[0]);
      high = zip(even[1], odd[1]);
    }
    return {{low[0], low[1], high[0], high[1]}};
  }
};

template <class Real>
MENISCUS_INLINE auto piecewise_cubic(const Real* table, std::int64_t intervals,
                                     const typename AllLanes<Real>::Value& place) {
  using Value = typename AllLanes<Real>::Value;
  const auto is_within = (place > Value{}) & (place < static_cast<Real>(intervals) - Value{});
  const auto interval =
      __builtin_convertvector(is_within ? place : Value{}, typename Coefficients<Real>::Intervals);
  const Value t =
      is_within ? place - __builtin_convertvector(interval, Value) : not_a_number<Real> - Value{};
  auto c = Coefficients<Real>::of(table, interval);
  return c[0] + t * (c[1] + t * (c[2] + t * c[3]));
}

template <class Real, class T>
MENISCUS_INLINE Interleaved<T> piecewise_cubic(const Real* table, std::int64_t intervals,
                                               const Interleaved<T>& place) {
  return {piecewise_cubic(table, intervals, place.first),
          piecewise_cubic(table, intervals, place.second)};
}

#endif

}  // namespace MENISCUS_PACKS
}  // namespace meniscus::detail
