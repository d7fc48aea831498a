#pragma once

#include <meniscus/engine/detail/sites/node_access.hpp>
#include <meniscus/models/pseudopotential/detail/fluid_stages.hpp>
#include <meniscus/models/pseudopotential/detail/walls/fluid_walls.hpp>

namespace meniscus::detail {

/// Recomputes a node's pseudopotential from its populations, for rules that have changed them.
template <class State>
MENISCUS_INLINE void update_psi_of_node(const State& state, Index site) {
  update_psi_of_node(state, site, density_at<OneLane<typename State::Real>>(state, site));
}

/// One item of a `WidePass`, as a kernel for `run_with_widest`.
template <class Pass, class Rule, class State>
struct BoundaryItem {
  MENISCUS_INLINE void operator()() const { rule.apply(pass, k, state); }

  const Pass& pass;
  const Rule& rule;
  const State& state;
  Index k;
};

template <class Pass, class Rule, class State>
struct BoundaryKernel {
  MENISCUS_INLINE void operator()(Index k) const {
    if constexpr (std::is_base_of_v<WidePass, Pass>) {
      run_with_widest(state.instructions, BoundaryItem<Pass, Rule, State>{pass, rule, state, k});
    } else {
      rule.apply(pass, k, state);
    }
  }

  Pass pass;
  Rule rule;
  State state;
};

/// The kernel of a pass that names a `Tally`; see `has_tally`.
template <class Pass, class Rule, class State>
struct TalliedBoundaryKernel {
  using Tally = typename Pass::Tally;

  MENISCUS_INLINE void operator()(Index k, Tally& tally) const {
    rule.apply(pass, k, state, tally);
  }
  MENISCUS_INLINE void add_tally(const Tally& tally) const { rule.add_tally(tally); }

  Pass pass;
  Rule rule;
  State state;
};

/// What a boundary rule is given to start its kernels with; see `BoundaryRule`.
template <class Launch, class State>
struct BoundaryPasses {
  /// Give `records_in_item` if each of the `count` items does the work of several records.
  template <class Pass, class Rule>
  void run(const Pass& pass, Index count, const Rule& rule, Index records_in_item = 1) const {
    using Kernel = std::conditional_t<has_tally<Pass>, TalliedBoundaryKernel<Pass, Rule, State>,
                                      BoundaryKernel<Pass, Rule, State>>;
    Launch::for_each(Pass::label, count, Kernel{pass, rule, state}, 256 / records_in_item);
  }

  const State& state;
  /// This is null if there is only one rank.
  Network* network;
};

}  // namespace meniscus::detail
