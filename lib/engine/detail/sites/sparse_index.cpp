#include <algorithm>
#include <meniscus/engine/detail/sites/sparse_index.hpp>

namespace meniscus::detail {

SparseIndex::SparseIndex(const Block& block, const Boundaries& boundaries)
    : words_in_set_((block.layout().sites + boundaries.extra_sites) / SiteWord::sites + 1),
      counts_(site_set_count(direction_count(block.dimension()))) {
  const Layout& layout = block.layout();
  const int directions = direction_count(block.dimension());
  const int with_neighbours = set_with_neighbours(directions);
  words_.resize(words_in_set_ * counts_.size());
  // In-place streaming keeps a node's populations at the node in even steps, and at its neighbours
  // in odd ones.
  for (int i = 0; i < directions; ++i) {
    const Index step = layout.step(block.dimension(), i);
    for (const Run& run : boundaries.runs) {
      hold(i, run.site, run.count);
      hold(i, run.site + step, run.count);
      hold(with_neighbours, run.site + step, run.count);
    }
  }
  // A rule may ask another rank for a population that arrives at no node of this block.
  for (const RemoteValue& received : boundaries.remote_populations) {
    hold(received.direction, received.site, 1);
    hold(opposite(received.direction),
         received.site - layout.step(block.dimension(), received.direction), 1);
  }
  hold(with_neighbours, layout.sites, boundaries.extra_sites);

  for (std::size_t k = 0; k < words_.size(); ++k) {
    Index& count = counts_[k / words_in_set_];
    words_[k].before = static_cast<Place>(count);
    count += count_bits(words_[k].held);
  }
}

void SparseIndex::hold(int set, Index first_site, Index count) {
  for (Index site = first_site, end = first_site + count; site < end;) {
    const Index in_word = std::min(end - site, SiteWord::sites - site % SiteWord::sites);
    words_[word_of(set, site)].held |=
        static_cast<std::uint32_t>((std::uint64_t{1} << in_word) - 1) * SiteWord::bit_of(site);
    site += in_word;
  }
}

}  // namespace meniscus::detail
