#pragma once

#include <cstdint>
#include <meniscus/support/detail/simd/lanes.hpp>
#include <type_traits>

namespace meniscus::detail {
inline namespace MENISCUS_PACKS {

/// Tells whether any lane has a bit that is set. A negative zero has one.
template <class Value>
MENISCUS_INLINE bool any_lane_of(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) {
    return value != 0;
  } else {
#if MENISCUS_PACK_BYTES == 64
    const auto bits = reinterpret_cast<__m512i>(value);
    return _mm512_test_epi64_mask(bits, bits) != 0;
#else
    Array<std::uint64_t, sizeof(Value) / 8> words;
    __builtin_memcpy(&words, &value, sizeof(Value));
    std::uint64_t all = 0;
    for (const std::uint64_t word : words.values) all |= word;
    return all != 0;
#endif
  }
}

/// Up to 23 flags for each node, in a field of real numbers. Its value is 1 + flags / 2^23, which
/// any file or precision holds exactly, or 0 for no flags.
template <class Real, class Value = Real>
struct PackedFlags {
  using Word = std::conditional_t<sizeof(Real) == 8, std::int64_t, std::int32_t>;
  using Words = std::conditional_t<std::is_arithmetic_v<Value>, Word, decltype(Value{} < Value{})>;

  MENISCUS_INLINE static PackedFlags in(const Value& stored) {
    PackedFlags flags;
    __builtin_memcpy(&flags.words, &stored, sizeof(Value));
    return flags;
  }
  MENISCUS_INLINE static PackedFlags of(std::uint32_t set) { return {Words{} + word_of(set)}; }

  [[nodiscard]] MENISCUS_INLINE Value stored() const {
    const Words with_one = words | PackedFlags<Real>::in(Real(1)).words;
    Value value;
    __builtin_memcpy(&value, &with_one, sizeof(Value));
    return value;
  }
  /// Returns `then` in the lanes that have a flag, and `otherwise` in the rest.
  [[nodiscard]] MENISCUS_INLINE Value choose(int flag, const Value& then,
                                             const Value& otherwise) const {
    return (words & word_of(1U << flag)) != 0 ? then : otherwise;
  }
  /// Returns the flags with one of them set where `test` is positive, and cleared elsewhere.
  [[nodiscard]] MENISCUS_INLINE PackedFlags with(int flag, const Value& test) const {
    const Word bit = word_of(1U << flag);
    return {test > Value{} ? words | bit : words & ~bit};
  }

  MENISCUS_INLINE static constexpr Word word_of(std::uint32_t set) {
    return static_cast<Word>(set) << (sizeof(Real) == 8 ? 29 : 0);
  }

  Words words;
};

}  // namespace MENISCUS_PACKS
}  // namespace meniscus::detail
