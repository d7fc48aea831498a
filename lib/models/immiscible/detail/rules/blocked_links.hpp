#pragma once

#include <meniscus/boundary/detail/kinds/closed_gap.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/support/detail/simd/flags.hpp>

namespace meniscus::detail {

/// Flags the links along which no interface acts, because they meet a wall or an open side.
///
/// It also bounces back on the links between two fluid nodes that a wall closes. `ClosedGap` does
/// that after the sweep, which is too late for a stage that cannot be repeated. Here a node notes
/// what it has sent along such a link, and takes it back when its links are completed.
class BlockedLinks final : public BoundaryKind {
 public:
  struct Node {
    Index site;
    Directions leaving;
  };

  Directions claim_links(const BoundaryNode& at, Directions offered,
                         BoundarySearch& search) override {
    const Directions closed = closed_links_of(at, offered, search);
    Directions leaving = 0;
    for (int i = 1; i < direction_count(search.block.dimension()); ++i) {
      if (contains(at.from_solid | at.through_gap | at.from_open, i)) leaving |= 1U << opposite(i);
      if (contains(closed, i)) closed_.add(at.row, {at.site, i});
    }
    if (leaving != 0) nodes_.push_back({at.site, leaving});
    return closed;
  }

  [[nodiscard]] bool acts_within_sweep() const override { return true; }

  template <class Real>
  struct Rule : BoundaryRule {
    static constexpr bool completes_links = true;

    struct SetFlags {
      static constexpr const char* label = "meniscus::immiscible::flag_links";
    };
    struct NoteSent {
      static constexpr const char* label = "meniscus::immiscible::note_sent";
    };

    Rule(const BlockedLinks& found, RuleSetup& setup)
        : nodes(setup.upload("blocked_nodes", found.nodes_)),
          list("closed_links", found.closed_, setup),
          sent(setup.zeros<Real>("sent_into_gaps", list.records.size())) {}

    template <class Passes>
    void act(Moment moment, const Passes& passes) const {
      if (moment == Moment::after_load) passes.run(SetFlags{}, length_of(nodes), *this);
    }

    template <class State>
    MENISCUS_INLINE void apply(SetFlags /*pass*/, Index k, const State& state) const {
      Real& stored = state.value(field::flags, nodes(k).site);
      const Real is_mixed = PackedFlags<Real>::in(stored).choose(is_mixed_flag, 1, 0);
      stored = PackedFlags<Real>::of(nodes(k).leaving).with(is_mixed_flag, is_mixed).stored();
    }
    /// This follows the collision, which stores what it sends where the opposite one had arrived.
    template <class State>
    MENISCUS_INLINE void apply(NoteSent /*pass*/, Index k, const State& state) const {
      sent(k) = state.population(list.records(k).direction, list.records(k).site);
    }
    template <class State>
    MENISCUS_INLINE void apply(CompleteLinks /*pass*/, Index k, const State& state) const {
      state.population(list.records(k).direction, list.records(k).site) = sent(k);
    }

    DeviceSpan<const Node*> nodes;
    DeviceRowList<PopulationSlot> list;
    DeviceSpan<Real*> sent;
  };

 private:
  std::vector<Node> nodes_;
  RowList<PopulationSlot> closed_;
};

}  // namespace meniscus::detail
