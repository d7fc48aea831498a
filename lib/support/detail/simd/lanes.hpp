#pragma once

#include <cmath>
#include <meniscus/support/detail/portability.hpp>

// A portable build compiles the inner loops for several widths of register. What differs between
// them has its own namespace, MENISCUS_PACKS, so that the linker cannot mistake one for another.
#if defined(__CUDACC__) || defined(__HIP__)
#define MENISCUS_PACK_BYTES 0
#define MENISCUS_PACKS scalars
#elif defined(__AVX512F__)
#include <immintrin.h>
#define MENISCUS_PACK_BYTES 64
#define MENISCUS_PACKS packs_of_64_bytes
#define MENISCUS_HAS_ROOT_ESTIMATE
#elif defined(__AVX__)
#include <immintrin.h>
#define MENISCUS_PACK_BYTES 32
#define MENISCUS_PACKS packs_of_32_bytes
#else
#define MENISCUS_PACK_BYTES 16
#define MENISCUS_PACKS packs_of_16_bytes
#endif

// The node update is written for a generic `Value`. That is either a scalar, for one node, or a
// "pack": a SIMD vector that holds several consecutive nodes of a row, one in each element or
// "lane". The classes below move such values between memory and registers.

namespace meniscus::detail {
inline namespace MENISCUS_PACKS {

/// Whether storing some lanes of a pack costs no more than storing all of them.
constexpr bool has_cheap_partial_stores = MENISCUS_PACK_BYTES == 0 || MENISCUS_PACK_BYTES == 64;

/// The scalar case: a value holds a single node.
template <class Real>
struct OneLane {
  using Value = Real;
  static constexpr int width = 1;

  MENISCUS_INLINE static OneLane between(int /*first*/, int /*end*/) { return {}; }
  MENISCUS_INLINE static Value load(const Real& from) { return from; }
  MENISCUS_INLINE static Value sqrt_of_ratio(Value above, Value below) {
    return std::sqrt(above / below);
  }
  MENISCUS_INLINE static Real sum(Value value) { return value; }
  MENISCUS_INLINE void store(Real& to, Value value) const { to = value; }
  [[nodiscard]] MENISCUS_INLINE Value zero_unused(Value value) const { return value; }
};

/// Returns sqrt(above / below), accurate to the last few bits, without a division or square root
/// instruction, since those are slow on wide vectors. Let r be the processor's 14-bit estimate of 1
/// / sqrt(above below), and e = 1 - above below r^2 its error. By the binomial series,
///
///   sqrt(above / below) = above r (1 - e)^(-1/2) = above r (1 + e/2 + 3 e^2/8 + 5 e^3/16 + ...)
///
/// In single precision the linear term is enough.
template <class Real, class Lanes, class Value>
MENISCUS_INLINE Value refined_root(const Value& above, const Value& below) {
  const Value product = above * below;
  const Value estimate = Lanes::reciprocal_root_estimate(product);
  const Value error = Real(1) - product * estimate * estimate;
  const Value root = above * estimate;
  if constexpr (sizeof(Real) == 4) return root + root * (Real(0.5) * error);
  return root + root * error * (Real(0.5) + error * (Real(0.375) + Real(0.3125) * error));
}

#if MENISCUS_PACK_BYTES == 0

template <class Real>
using AllLanes = OneLane<Real>;
template <class Real>
using SomeLanes = OneLane<Real>;

#else

/// A full pack: as many consecutive nodes as a vector register holds, in the vector type of GCC and
/// Clang. The code is vectorised explicitly because the compiler's auto-vectoriser does not mask
/// the remainder of a loop, which makes short rows expensive.
template <class Real>
struct AllLanes {
  // NOLINTNEXTLINE(modernize-use-using): GCC ignores the attribute on a dependent alias
  typedef Real Value __attribute__((vector_size(MENISCUS_PACK_BYTES)));
  // NOLINTNEXTLINE(modernize-use-using)
  typedef Real InMemory __attribute__((vector_size(MENISCUS_PACK_BYTES), aligned(sizeof(Real))));
  static constexpr int width = MENISCUS_PACK_BYTES / sizeof(Real);

  MENISCUS_INLINE static Value load(const Real& from) {
    return *reinterpret_cast<const InMemory*>(&from);
  }
#ifdef MENISCUS_HAS_ROOT_ESTIMATE
  MENISCUS_INLINE static Value reciprocal_root_estimate(const Value& value) {
    if constexpr (sizeof(Real) == 8) {
      return _mm512_maskz_rsqrt14_pd(0xFF, value);
    } else {
      return _mm512_maskz_rsqrt14_ps(0xFFFF, value);
    }
  }
#endif
  MENISCUS_INLINE static Value sqrt_of_ratio(const Value& above, const Value& below) {
#ifdef MENISCUS_HAS_ROOT_ESTIMATE
    return refined_root<Real, AllLanes>(above, below);
#else
    Value root = above / below;
    MENISCUS_UNROLL
    for (int lane = 0; lane < width; ++lane) root[lane] = std::sqrt(root[lane]);
    return root;
#endif
  }
  MENISCUS_INLINE static Real sum(const Value& value) {
    Real total = 0;
    for (int lane = 0; lane < width; ++lane) total += value[lane];
    return total;
  }
  MENISCUS_INLINE void store(Real& to, const Value& value) const {
    *reinterpret_cast<InMemory*>(&to) = value;
  }
  [[nodiscard]] MENISCUS_INLINE Value zero_unused(const Value& value) const { return value; }
};

/// A partial pack, for the ends of a run (a stretch of consecutive fluid nodes in a row). It loads
/// every lane, but stores only the lanes from `first` up to, and not including, `end`.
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
    const auto used = (lane >= static_cast<Real>(first)) & (lane < static_cast<Real>(end));
    return used ? value : Value{};
  }

  int first, end;
};

#endif

}  // namespace MENISCUS_PACKS
}  // namespace meniscus::detail
