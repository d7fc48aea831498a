#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/support/detail/hash.hpp>

namespace meniscus::detail {

/// Adds a node's cut links to the census, and returns the closed links that have both ends in the
/// block.
inline Directions closed_links_of(const BoundaryNode& at, Directions offered,
                                  BoundarySearch& search) {
  for (int axis = 0; axis < search.block.dimension(); ++axis) {
    if (!contains(at.through_gap, opposite(axis_direction(axis)))) continue;
    search.walls.cut_links.push_back(3 * search.geometry.grid().number_of(at.node) + axis);
    search.signature.thin_walls += weighted_at(at.node, axis, 1);
  }
  return offered & at.through_gap & ~(at.from_halo | at.from_mirror | at.from_open);
}

/// Closes a link between two fluid nodes that a thin wall cuts, or that passes between two solid
/// nodes. The link becomes a resting halfway wall for both ends:
///
///   f_i(x, t + 1) = f*_j(x, t),   f_j(x - e_i, t + 1) = f*_i(x - e_i, t),
///
/// where j is the direction opposite to i. Streaming has already exchanged these two populations,
/// so the rule swaps them back. A link that leaves the block has only one end here, and is left to
/// `BounceBack`. See "Thin walls" in docs/method.md.
class ClosedGap final : public BoundaryKind {
 public:
  struct Link {
    Index site;

    int direction;  // in which a population arrives at the site
  };

  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    if (at.through_gap == 0) return 0;
    sites_.push_back(at.site);
    search.changes_after_sweep[at.site] = true;
    search.used_between_steps.mark(at.node);  // also if it claims no link
    const Directions claimed = closed_links_of(at, offered, search);
    for (int i = 1; i < direction_count(search.block.dimension()); ++i) {
      if (!contains(claimed, i) || i > opposite(i)) continue;  // one record serves both ends
      links_.push_back({at.site, i});
      search.changes_populations_after_sweep = true;
    }
    return claimed;
  }

  /// `Fluid` has the call `update_node(state, site)`, which derives all from the populations again.
  template <class Fluid>
  struct Rule : BoundaryRule {
    struct SwapBack {
      static constexpr const char* label = "meniscus::boundary::swap_back";
    };
    struct UpdateNodes {
      static constexpr const char* label = "meniscus::boundary::update_nodes_at_gaps";
    };

    Rule(const ClosedGap& found, RuleSetup& setup, const Fluid& of_model)
        : fluid(of_model),
          links(setup.upload("closed_links", found.links_)),
          sites(setup.upload("closed_sites", found.sites_)) {}

    /// A swap changes two rows, which may belong to two threads. It therefore follows the sweep.
    /// With the same kernel after a load, a resumed run rounds exactly as an unbroken one does.
    template <class Passes>
    void act(Moment moment, const Passes& passes) const {
      if (moment == Moment::correct) passes.run(SwapBack{}, length_of(links), *this);
      if (moment == Moment::correct || moment == Moment::after_load)
        passes.run(UpdateNodes{}, length_of(sites), *this);
    }

    template <class State>
    MENISCUS_INLINE void apply(SwapBack /*pass*/, Index k, const State& state) const {
      const Link link = links(k);
      auto& here = state.population(link.direction, link.site);
      auto& there = state.departed_against(link.direction, link.site);
      const auto arrived = here;
      here = there;
      there = arrived;
    }
    template <class State>
    MENISCUS_INLINE void apply(UpdateNodes /*pass*/, Index k, const State& state) const {
      fluid.update_node(state, sites(k));
    }

    Fluid fluid;
    DeviceSpan<const Link*> links;
    DeviceSpan<const Index*> sites;
  };

 private:
  std::vector<Link> links_;
  std::vector<Index> sites_;  // of every node that has a closed link
};

}  // namespace meniscus::detail
