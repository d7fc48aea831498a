#pragma once

#include <cstdint>
#include <meniscus/support/detail/simd/lanes.hpp>

// Elementary functions of a double or a pack of doubles. The C library has no portable vector
// forms of them, and calling it lane by lane would take most of the time of a wetting wall.

namespace meniscus::detail {
inline namespace MENISCUS_PACKS {

MENISCUS_INLINE double root_of(double x) { return std::sqrt(x); }
MENISCUS_INLINE double logarithm_of(double x) { return std::log(x); }
MENISCUS_INLINE float logarithm_of(float x) { return std::log(x); }
MENISCUS_INLINE double exponential_of(double x) { return std::exp(x); }

#if MENISCUS_PACK_BYTES > 0

using DoublePack = AllLanes<double>::Value;
// NOLINTNEXTLINE(modernize-use-using): as in AllLanes
typedef std::uint64_t PackBits __attribute__((vector_size(MENISCUS_PACK_BYTES)));

MENISCUS_INLINE DoublePack root_of(DoublePack x) {
  MENISCUS_UNROLL
  for (int lane = 0; lane < AllLanes<double>::width; ++lane) x[lane] = std::sqrt(x[lane]);
  return x;
}

/// x must be positive and normal. With x = 2^e m and m within a factor of sqrt(2) of 1,
///
///   ln x = e ln 2 + 2 (s + s^3 / 3 + s^5 / 5 + ...),   s = (m - 1) / (m + 1).
MENISCUS_INLINE DoublePack logarithm_of(const DoublePack& x) {
  constexpr std::uint64_t one = 0x3FF0000000000000, root_of_half = 0x3FE6A09E667F3BCD;
  constexpr std::uint64_t two_to_52 = 0x4330000000000000, mantissa = 0x000FFFFFFFFFFFFF;
  const PackBits shifted = reinterpret_cast<PackBits>(x) + (one - root_of_half);
  const auto m = reinterpret_cast<DoublePack>((shifted & mantissa) + root_of_half);
  const DoublePack e = reinterpret_cast<DoublePack>(shifted >> 52 | two_to_52) - (0x1p52 + 1023);
  const DoublePack s = (m - 1) / (m + 1);
  DoublePack series{};
  MENISCUS_UNROLL
  for (int n = 19; n > 0; n -= 2) series = series * (s * s) + 2.0 / n;
  return e * 0.6931471805599453 + s * series;
}

/// The same for a pack of floats.
MENISCUS_INLINE AllLanes<float>::Value logarithm_of(const AllLanes<float>::Value& x) {
  using Pack = AllLanes<float>::Value;
  constexpr std::int32_t one = 0x3F800000, root_of_half = 0x3F3504F3, mantissa = 0x007FFFFF;
  const auto shifted = reinterpret_cast<decltype(x < Pack{})>(x) + (one - root_of_half);
  const auto m = reinterpret_cast<Pack>((shifted & mantissa) + root_of_half);
  const Pack s = (m - 1) / (m + 1);
  Pack series{};
  MENISCUS_UNROLL
  for (int n = 9; n > 0; n -= 2) series = series * (s * s) + 2 / static_cast<float>(n);
  return (__builtin_convertvector(shifted >> 23, Pack) - 127) * 0.6931472F + s * series;
}

/// The size of x is limited to 700. With x = n ln 2 + r and n an integer, exp(r) is a short series.
MENISCUS_INLINE DoublePack exponential_of(const DoublePack& any) {
  // The first part of ln 2 ends in zeros, so that its product with n is exact.
  constexpr double ln2 = 0x1.62e42fp-1, rest_of_ln2 = 0x1.df473de6af279p-26;
  // Adding this rounds to an integer, and leaves that of 2^n in the place of the exponent's bits.
  constexpr double rounder = 0x1.8p52 + 1023;
  const DoublePack x = greater(lesser(any, 700 + DoublePack{}), -700 + DoublePack{});
  const DoublePack rounded = x * 1.4426950408889634 + rounder;
  const DoublePack n = rounded - rounder;
  const DoublePack r = x - n * ln2 - n * rest_of_ln2;
  double coefficient = 1.0 / 6227020800;  // 1 / 13!
  DoublePack series{};
  MENISCUS_UNROLL
  for (int k = 13; k > 0; --k) {
    series = (series + coefficient) * r;
    coefficient *= k;
  }
  return (1 + series) * reinterpret_cast<DoublePack>(reinterpret_cast<PackBits>(rounded) << 52);
}

#endif

}  // namespace MENISCUS_PACKS
}  // namespace meniscus::detail
