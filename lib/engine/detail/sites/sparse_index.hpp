#pragma once

#include <cstdint>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <vector>

// Sparse storage keeps the numbering of the sites, so that boundaries and ranks need not know of
// it, but each array holds only the sites that are used. A value's "place" in its array is the
// number of stored sites before its own. See "Sparse storage" in docs/architecture.md.

namespace meniscus::detail {

using Place = std::uint32_t;

/// Tells which of 32 consecutive sites an array holds, and how many it holds before them.
struct SiteWord {
  static constexpr int shift = 5;
  static constexpr int sites = 1 << shift;

  [[nodiscard]] MENISCUS_INLINE static std::uint32_t bit_of(Index site) {
    return 1U << (site & (sites - 1));
  }
  [[nodiscard]] MENISCUS_INLINE bool holds(Index site) const { return (held & bit_of(site)) != 0; }
  [[nodiscard]] MENISCUS_INLINE Place place_of(Index site) const {
    return before + count_bits(held & (bit_of(site) - 1));
  }

  std::uint32_t held;
  Place before;
};

/// A block has one set of stored sites for each direction, and a last one for fields that live on
/// the neighbours too.
/// The set of the direction 0 is that of the fluid nodes.
MENISCUS_INLINE constexpr int site_set_count(int directions) { return directions + 1; }
MENISCUS_INLINE constexpr int set_with_neighbours(int directions) { return directions; }

/// The sites that each array of a block must hold.
class SparseIndex {
 public:
  SparseIndex(const Block& block, const Boundaries& boundaries);

  [[nodiscard]] Place place(int set, Index site) const {
    return words_[word_of(set, site)].place_of(site);
  }
  [[nodiscard]] Index count(int set) const { return counts_[set]; }
  [[nodiscard]] Index words_in_set() const { return words_in_set_; }
  /// The words of each set lie together.
  [[nodiscard]] const std::vector<SiteWord>& words() const { return words_; }

 private:
  [[nodiscard]] Index word_of(int set, Index site) const {
    return set * words_in_set_ + (site >> SiteWord::shift);
  }
  void hold(int set, Index first_site, Index count);

  Index words_in_set_;
  std::vector<SiteWord> words_;
  std::vector<Index> counts_;
};

}  // namespace meniscus::detail
