#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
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

  struct Rule : BoundaryRule {
    static constexpr bool completes_links = true;

    Rule(const BounceBack& found, RuleSetup& setup)
        : list("bounce_back", found.links_, setup, [&](const LinkCopy& copy, int i) {
            return DeviceLinkCopies::Source{opposite(i),
                                            copy.site - setup.layout.step(setup.dimension, i)};
          }) {}

    template <class State>
    MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state) const {
      if (State::Sites::is_sparse) return list.copy_placed(k, state);
      const LinkCopy copy = list.records(k);
      MENISCUS_UNROLL
      for (int i = 1; i < State::Lattice::directions; ++i) {
        if (!contains(copy.directions, i)) continue;
        // The outgoing population has streamed into the wall's site. Most records have one node,
        // which should not pay for starting a vector loop.
        state.population(i, copy.site) = state.departed_against(i, copy.site);
        for (Index site = copy.site + 1; site < copy.site + copy.count; ++site)
          state.population(i, site) = state.departed_against(i, site);
      }
    }

    DeviceLinkCopies list;
  };

 private:
  RowList<LinkCopy> links_;
};

}  // namespace meniscus::detail
