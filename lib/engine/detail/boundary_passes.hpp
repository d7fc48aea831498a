#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/parallel/detail/network.hpp>
#include <meniscus/support/detail/simd/instructions.hpp>

namespace meniscus::detail {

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
    if (count == 0) return;
    using Kernel = std::conditional_t<has_tally<Pass>, TalliedBoundaryKernel<Pass, Rule, State>,
                                      BoundaryKernel<Pass, Rule, State>>;
    Launch::for_each(Pass::label, count, Kernel{pass, rule, state}, 256 / records_in_item);
  }

  const State& state;
  /// This is null if there is only one rank.
  Network* network = nullptr;
};

/// Room for the `Tally` of any rule's links, in which a thread sums over its tasks.
using AnyTally = IntegerSums<8>;

/// A rule, as the engine and the schedules see it.
template <class Passes, class State>
struct AnyRule {
  virtual ~AnyRule() = default;
  virtual void act(Moment moment, const Passes& passes) const = 0;
  /// These make the missing populations of all its records, and of those from `first` to `end`.
  virtual void complete_links(const Passes& passes) const = 0;
  virtual void complete_rows(Index first, Index end, const State& state, AnyTally& tally) const = 0;
  virtual void add_tally(const AnyTally& tally) const = 0;

  /// Where the links of each row start. It is empty if the rule has none.
  DeviceSpan<const Index*> starts;
};

template <class Rule, class Launch, class State>
struct OneRule final : AnyRule<BoundaryPasses<Launch, State>, State> {
  using Passes = BoundaryPasses<Launch, State>;
  using Pass = typename Rule::CompleteLinks;

  template <class... Arguments>
  explicit OneRule(Arguments&... arguments) : rule(arguments...) {
    if constexpr (Rule::completes_links) this->starts = rule.list.starts;
  }

  void act(Moment moment, const Passes& passes) const override { rule.act(moment, passes); }
  void complete_links([[maybe_unused]] const Passes& passes) const override {
    if constexpr (Rule::completes_links) passes.run(Pass{}, rule.list.size(), rule);
  }
  void complete_rows([[maybe_unused]] Index first, [[maybe_unused]] Index end,
                     [[maybe_unused]] const State& state,
                     [[maybe_unused]] AnyTally& tally) const override {
    if constexpr (Launch::can_sweep_rows && has_tally<Pass>) {
      typename Pass::Tally own;
      static_assert(Pass::Tally::count <= AnyTally::count);
      for (Index k = first; k < end; ++k) rule.apply(Pass{}, k, state, own);
      for (int i = 0; i < Pass::Tally::count; ++i) tally.sums[i] += own.sums[i];
    } else if constexpr (Launch::can_sweep_rows && Rule::completes_links) {
      for (Index k = first; k < end; ++k) rule.apply(Pass{}, k, state);
    }
  }
  void add_tally([[maybe_unused]] const AnyTally& tally) const override {
    if constexpr (Launch::can_sweep_rows && has_tally<Pass>) {
      typename Pass::Tally own;
      for (int i = 0; i < Pass::Tally::count; ++i) own.sums[i] = tally.sums[i];
      rule.add_tally(own);
    }
  }

  Rule rule;
};

}  // namespace meniscus::detail
