#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/math.hpp>

namespace meniscus::math {

// Checkpoints depend on this function, so a change to it needs a new format version.
double random_at(const Coordinates& node, std::uint64_t seed) {
  for (const Index coordinate : node)
    seed = detail::hash_at(seed, static_cast<std::uint64_t>(coordinate));
  return static_cast<double>(seed >> 11U) * 0x1p-53;
}

}  // namespace meniscus::math
