#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <meniscus/support/vector.hpp>

// Checkpoints depend on these functions: a change to one is a new format version.

namespace meniscus::detail {

/// The output function of SplitMix64 (Steele, Lea and Flood 2014): one to one, and every bit of the
/// result depends on every bit of the input.
constexpr std::uint64_t scrambled(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Summed over the places of an array, a checksum that does not depend on the order of the sum.
constexpr std::uint64_t hash_at(std::uint64_t place, std::uint64_t bits) {
  return scrambled(bits + scrambled(place + 1));
}

template <class Iterator>
std::uint64_t checksum_of_bytes(Iterator byte, Iterator end) {
  std::uint64_t sum = 0;
  for (std::uint64_t place = 0; byte != end; ++byte) {
    sum += hash_at(place++, static_cast<unsigned char>(*byte));
  }
  return sum;
}

inline std::uint64_t bits_of(double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof(bits));
  return bits;
}

/// A number in [0, 1) that looks random, and depends on the node and the seed alone.
inline double random_at(const Coordinates& node, std::uint64_t seed) {
  for (const Index coordinate : node) seed = hash_at(seed, static_cast<std::uint64_t>(coordinate));
  return static_cast<double>(seed >> 11U) * 0x1p-53;
}

/// A node's term in a sum that stands for a field: positive, so that no sum cancels to round-off,
/// yet changed by the value's sign.
inline double weighted_at(const Coordinates& node, std::uint64_t part, double value) {
  return random_at(node, part) * (2 * std::abs(value) + value);
}

inline double weighted_at(const Coordinates& node, const Vector& value) {
  return weighted_at(node, 0, value[0]) + weighted_at(node, 1, value[1]) +
         weighted_at(node, 2, value[2]);
}

}  // namespace meniscus::detail
