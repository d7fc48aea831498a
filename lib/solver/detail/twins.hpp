#pragma once

#include <meniscus/solver/detail/lanes.hpp>
#include <type_traits>

namespace meniscus::detail {

/// Two values whose arithmetic alternates, instruction by instruction. The pseudopotential is one
/// long chain of dependent operations, so other chains must fill its stalls.
template <class T>
struct Twins {
  T first, second;
};

template <class T>
MENISCUS_INLINE Twins<T> operator-(const Twins<T>& a) {
  return {-a.first, -a.second};
}

#define MENISCUS_TWINS_OPERATOR(op)                                                        \
  template <class T>                                                                       \
  MENISCUS_INLINE Twins<T> operator op(const Twins<T>& a, const Twins<T>& b) {             \
    return {a.first op b.first, a.second op b.second};                                     \
  }                                                                                        \
  template <class T, class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>> \
  MENISCUS_INLINE Twins<T> operator op(Real a, const Twins<T>& b) {                        \
    return {a op b.first, a op b.second};                                                  \
  }                                                                                        \
  template <class T>                                                                       \
  MENISCUS_INLINE void operator op##=(Twins<T>& a, const Twins<T>& b) {                    \
    a.first op## = b.first;                                                                \
    a.second op## = b.second;                                                              \
  }

MENISCUS_TWINS_OPERATOR(+)
MENISCUS_TWINS_OPERATOR(-)
MENISCUS_TWINS_OPERATOR(*)
MENISCUS_TWINS_OPERATOR(/)
#undef MENISCUS_TWINS_OPERATOR

/// Two consecutive packs.
template <class Real, class Lanes>
struct TwinLanes {
  using Value = Twins<typename Lanes::Value>;
  static constexpr int width = 2 * Lanes::width;

  MENISCUS_INLINE static Value load(const Real& from) {
    return {Lanes::load(from), Lanes::load((&from)[Lanes::width])};
  }
  MENISCUS_INLINE static Value reciprocal_root_estimate(const Value& value) {
    return {Lanes::reciprocal_root_estimate(value.first),
            Lanes::reciprocal_root_estimate(value.second)};
  }
  MENISCUS_INLINE static Value sqrt_of_ratio(const Value& above, const Value& below) {
    return refined_root<Real, TwinLanes>(above, below);
  }
  MENISCUS_INLINE void store(Real& to, const Value& value) const {
    Lanes{}.store(to, value.first);
    Lanes{}.store((&to)[Lanes::width], value.second);
  }
  [[nodiscard]] MENISCUS_INLINE auto zero_unused(const Value& value) const {
    return Lanes{}.zero_unused(value.first) + Lanes{}.zero_unused(value.second);
  }
};

#ifdef MENISCUS_HAS_ROOT_ESTIMATE
template <class Real>
using PsiLanes = TwinLanes<Real, TwinLanes<Real, AllLanes<Real>>>;
#else
// Here the divider sets the pace.
template <class Real>
using PsiLanes = AllLanes<Real>;
#endif

}  // namespace meniscus::detail
