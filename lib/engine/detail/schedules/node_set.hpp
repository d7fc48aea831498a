#pragma once

#include <meniscus/engine/detail/boundary_passes.hpp>
#include <meniscus/engine/detail/kernel.hpp>
#include <meniscus/engine/detail/lattice_state.hpp>

namespace meniscus::detail {

/// A fluid node of sparse storage, by the number of its run and its place in that.
struct RunNode {
  Place run, x;
};

/// Some fluid nodes of a block, with one item for each. Without a list, the items are all the sites
/// of dense storage, and those that have none of the `roles` do nothing.
template <class Sites>
struct NodeList {
  using Entry = std::conditional_t<Sites::is_sparse, RunNode, Index>;
  Index items = 0;
  DeviceSpan<const Entry*> entries{};
  unsigned roles = static_cast<unsigned>(Role::inner) | static_cast<unsigned>(Role::border);
};

/// One kernel serves every list, so a value that is computed twice has the same bits.
template <class Kernel, class State>
struct EachNode {
  static constexpr int resident_blocks = Kernel::resident_blocks;

  MENISCUS_INLINE void operator()(Index k) const {
    if constexpr (State::Sites::is_sparse) {
      const SparseNodes<State> nodes(state, list.entries(k).run);
      apply(nodes, list.entries(k).x, nodes.run->site);
    } else {
      const Index site = list.entries.size() != 0 ? list.entries(k) : k;
      if ((static_cast<unsigned>(state.sites.roles(site)) & list.roles) != 0) apply(state, site, 0);
    }
  }
  template <class Nodes>
  MENISCUS_INLINE void apply(const Nodes& nodes, Index x, [[maybe_unused]] Index first_site) const {
    const OneLane<typename State::Real> lane;
    if constexpr (has_checked_field<Kernel>) {
      report_if_diverged(state, first_site + x, kernel(nodes, x, lane));
    } else {
      kernel(nodes, x, lane);
    }
  }

  Kernel kernel;
  State state;
  NodeList<typename State::Sites> list;
};

/// What the node schedule gives a stage to work on. See `Rows` for its calls.
template <class Launch, class StateType>
struct NodeSet {
  using State = StateType;
  static constexpr bool are_rows = false;

  template <class Kernel, class... Members>
  void for_each(const Members&... members) const {
    Launch::for_each(Kernel::label, list.items,
                     EachNode<Kernel, State>{{{}, members...}, state, list});
  }
  template <class Pass, class Record, class Rule>
  void for_each_record(const Pass& pass, const DeviceRowList<Record>& records,
                       const Rule& rule) const {
    if (ends_stage) BoundaryPasses<Launch, State>{state}.run(pass, records.size(), rule, 4);
  }

  const State& state;
  const NodeList<typename State::Sites>& list;
  /// Whether all other nodes have had the stage.
  bool ends_stage;
};

}  // namespace meniscus::detail
