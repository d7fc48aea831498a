#pragma once

#include <meniscus/boundary/detail/all_kinds.hpp>
#include <meniscus/engine/detail/node_update.hpp>

namespace meniscus::detail {

/// Recomputes a node's pseudopotential from its populations, for rules that have changed them.
template <class State>
MENISCUS_INLINE void update_psi_of_node(const State& state, Index site) {
  update_psi_of_node(state, site, density_at<OneLane<typename State::Real>>(state, site));
}

template <class Pass, class Rule, class State>
struct BoundaryKernel {
  MENISCUS_INLINE void operator()(Index k) const { rule.apply(pass, k, state); }

  Pass pass;
  Rule rule;
  State state;
};

/// What a boundary rule is given to start its kernels with; see `BoundaryRule`.
template <class Launch, class State>
struct BoundaryPasses {
  template <class Pass, class Rule>
  void run(const Pass& pass, Index count, const Rule& rule) const {
    Launch::for_each(Pass::label, count, BoundaryKernel<Pass, Rule, State>{pass, rule, state});
  }

  const State& state;
  /// This is null if there is only one rank.
  Network* network;
};

}  // namespace meniscus::detail
