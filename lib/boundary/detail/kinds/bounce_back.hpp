#pragma once

#include <meniscus/boundary/detail/link_copy.hpp>

namespace meniscus::detail {

/// Halfway bounce-back (Ladd 1994), the no-slip condition for a resting wall in the middle of a
/// link:
///
///   f_i(x, t + 1) = f*_j(x, t),
///
/// where j is the direction opposite to i, and f* is the population after the collision. It
/// conserves mass exactly. It takes every wall link that no more general kind has claimed, and
/// the diagonals that lead from the rim of a nozzle into its opening.
class BounceBack final : public BoundaryKind {
 public:
  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const Directions claimed = offered & (at.from_solid | at.through_gap | at.from_open);
    if (claimed != 0) add_link_copy(links_, at.row, {at.site, 0, claimed, 1}, search.longest_copy);
    return claimed;
  }

  [[nodiscard]] bool acts_within_sweep() const override { return true; }

  [[nodiscard]] const RowList<LinkCopy>& links() const { return links_; }
  using Rule = LinkCopyRule<true>;

 private:
  RowList<LinkCopy> links_;
};

}  // namespace meniscus::detail
