#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>
#include <meniscus/support/detail/vector_math.hpp>

// Checkpoints depend on these functions: a change to one is a new format version.

namespace meniscus::detail {

/// The output function of SplitMix64 (Steele, Lea and Flood 2014): one to one, and every bit of the
/// result depends on every bit of the input.
constexpr std::uint64_t scrambled(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Summing this over the elements of an array gives a checksum that does not depend on the order
/// in which they are visited.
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

/// Returns a node's term in a sum that serves as the fingerprint of a field. The term is positive,
/// so that the sum cannot cancel to round-off, and yet it changes with the sign of the value.
inline double weighted_at(const Coordinates& node, std::uint64_t part, double value) {
  return random_at(node, part) * (2 * std::abs(value) + value);
}

inline double weighted_at(const Coordinates& node, const Vector& value) {
  return weighted_at(node, 0, value[0]) + weighted_at(node, 1, value[1]) +
         weighted_at(node, 2, value[2]);
}

}  // namespace meniscus::detail
