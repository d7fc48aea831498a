#pragma once

#include <meniscus/support/detail/simd/lanes.hpp>
#include <type_traits>

namespace meniscus::detail {

/// Two independent values whose arithmetic is interleaved, instruction by instruction. Computing
/// the pseudopotential is one long chain of operations, each of which waits for the previous one. A
/// second chain gives the processor work to do during those waits.
template <class T>
struct Interleaved {
  T first, second;
};

template <class T>
MENISCUS_INLINE Interleaved<T> operator-(const Interleaved<T>& a) {
  return {-a.first, -a.second};
}

template <class T>
MENISCUS_INLINE Interleaved<T> if_positive(const Interleaved<T>& test, const Interleaved<T>& then,
                                           const Interleaved<T>& otherwise) {
  return {if_positive(test.first, then.first, otherwise.first),
          if_positive(test.second, then.second, otherwise.second)};
}

#define MENISCUS_INTERLEAVED_OPERATOR(op)                                                        \
  template <class T>                                                                             \
  MENISCUS_INLINE Interleaved<T> operator op(const Interleaved<T>& a, const Interleaved<T>& b) { \
    return {a.first op b.first, a.second op b.second};                                           \
  }                                                                                              \
  template <class T, class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>       \
  MENISCUS_INLINE Interleaved<T> operator op(Real a, const Interleaved<T>& b) {                  \
    return {a op b.first, a op b.second};                                                        \
  }                                                                                              \
  template <class T, class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>       \
  MENISCUS_INLINE Interleaved<T> operator op(const Interleaved<T>& a, Real b) {                  \
    return {a.first op b, a.second op b};                                                        \
  }                                                                                              \
  template <class T>                                                                             \
  MENISCUS_INLINE void operator op##=(Interleaved<T>& a, const Interleaved<T>& b) {              \
    a.first op## = b.first;                                                                      \
    a.second op## = b.second;                                                                    \
  }

MENISCUS_INTERLEAVED_OPERATOR(+)
MENISCUS_INTERLEAVED_OPERATOR(-)
MENISCUS_INTERLEAVED_OPERATOR(*)
MENISCUS_INTERLEAVED_OPERATOR(/)
#undef MENISCUS_INTERLEAVED_OPERATOR

inline namespace MENISCUS_PACKS {

/// Loads and stores two consecutive packs of `Lanes` as one Interleaved value.
template <class Real, class Lanes>
struct InterleavedLanes {
  using Value = Interleaved<typename Lanes::Value>;
  static constexpr int width = 2 * Lanes::width;

  MENISCUS_INLINE static Value load(const Real& from) {
    return {Lanes::load(from), Lanes::load((&from)[Lanes::width])};
  }
  MENISCUS_INLINE static Value reciprocal_root_estimate(const Value& value) {
    return {Lanes::reciprocal_root_estimate(value.first),
            Lanes::reciprocal_root_estimate(value.second)};
  }
  MENISCUS_INLINE static Value sqrt_of_ratio(const Value& above, const Value& below) {
#ifdef MENISCUS_HAS_ROOT_ESTIMATE
    return refined_root<Real, InterleavedLanes>(above, below);
#else
    return {Lanes::sqrt_of_ratio(above.first, below.first),
            Lanes::sqrt_of_ratio(above.second, below.second)};
#endif
  }
  MENISCUS_INLINE void store(Real& to, const Value& value) const {
    Lanes{}.store(to, value.first);
    Lanes{}.store((&to)[Lanes::width], value.second);
  }
  [[nodiscard]] MENISCUS_INLINE auto zero_unused(const Value& value) const {
    return Lanes{}.zero_unused(value.first) + Lanes{}.zero_unused(value.second);
  }
};

/// For a long chain of operations. A GPU has its other threads to run during the waits.
template <class Real>
using ChainLanes =
    std::conditional_t<(MENISCUS_PACK_BYTES > 0),
                       InterleavedLanes<Real, InterleavedLanes<Real, AllLanes<Real>>>,
                       AllLanes<Real>>;

#ifdef MENISCUS_HAS_ROOT_ESTIMATE
template <class Real>
using PsiLanes = ChainLanes<Real>;
#else
// Without the reciprocal square root estimate, the throughput of the processor's division unit
// limits the speed, so interleaving would gain nothing.
template <class Real>
using PsiLanes = AllLanes<Real>;
#endif

}  // namespace MENISCUS_PACKS
}  // namespace meniscus::detail
