#pragma once

#include <meniscus/boundary/detail/link_copy.hpp>

namespace meniscus::detail {

/// The periodic boundary. With L the period, including any shift along x,
///
///   f_i(x, t + 1) = f*_i(x - e_i + L, t),
///
/// where f* is the population after the collision. The population has streamed into the halo on the
/// far side of the block, and is copied from there. If another rank owns the far side, the link is
/// left to the halo exchange.
class Periodic final : public BoundaryKind {
 public:
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const Block& block = search.block;
    Directions claimed = 0;
    std::vector<LinkCopy> of_node;
    for (int i = 1; i < direction_count(block.dimension()); ++i) {
      if (!contains(offered & at.from_halo, i)) continue;
      const Coordinates source = neighbour(block.dimension(), at.node, opposite(i));
      const Coordinates image = search.image_of(source);
      if (!block.owns(image)) continue;
      const Index offset = block.site(image) - block.site(source);
      auto copy = std::find_if(of_node.begin(), of_node.end(),
                               [&](const LinkCopy& other) { return other.offset == offset; });
      if (copy == of_node.end()) copy = of_node.insert(copy, {at.site, offset, 0, 1});
      copy->directions |= 1U << i;
      claimed |= 1U << i;
    }
    for (const LinkCopy& copy : of_node) add_link_copy(links_, at.row, copy, search.longest_copy);
    return claimed;
  }

  [[nodiscard]] bool acts_within_sweep() const override { return true; }

  [[nodiscard]] const RowList<LinkCopy>& links() const { return links_; }
  using Rule = LinkCopyRule<false>;

 private:
  RowList<LinkCopy> links_;
};

}  // namespace meniscus::detail
