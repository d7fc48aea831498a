#pragma once

#include <algorithm>
#include <meniscus/engine/detail/program.hpp>
#include <vector>

namespace meniscus::detail {

/// The GPU's schedule. Each stage of a step is a kernel of its own with one thread for each node,
/// so that neighbouring threads read neighbouring memory. In sparse storage, the threads of a run
/// read the same record.
template <class Program>
class NodeSchedule final : public Scheduler {
 public:
  NodeSchedule(const Program& program, const EngineSetup& setup, DeviceArrays& arrays)
      : program_(program) {
    const Boundaries& boundaries = setup.boundaries;
    const std::vector<Index> sent_sites =
        setup.exchanges.sends_early ? sites_of(setup.exchanges.nodes.sent) : std::vector<Index>{};
    // Dense storage finds its many inner nodes without a list.
    std::vector<Entry> listed, sent;
    Index inner = 0;
    for (Index k = 0; k < boundaries.row_starts.back(); ++k) {
      const Run& run = boundaries.runs[k];
      const bool is_inner = k < boundaries.first_border_run;
      for (Index x = 0; x < run.count; ++x) {
        if (is_sparse || !is_inner) listed.push_back(entry_of(k, run, x));
        if (std::binary_search(sent_sites.begin(), sent_sites.end(), run.site + x))
          sent.push_back(entry_of(k, run, x));
      }
      if (is_inner) inner = static_cast<Index>(listed.size());
    }
    const auto part_of = [](const DeviceSpan<const Entry*>& all, Index first, Index end) {
      return List{end - first, DeviceSpan<const Entry*>(all.data() + first, end - first)};
    };
    const auto all = arrays.upload("meniscus::engine::listed_nodes", listed);
    const Index sites = setup.block.layout().sites;
    all_ = is_sparse ? part_of(all, 0, length_of(all)) : List{sites};
    inner_ =
        is_sparse ? part_of(all, 0, inner) : List{sites, {}, static_cast<unsigned>(Role::inner)};
    border_ = part_of(all, inner, length_of(all));
    sent_ = {static_cast<Index>(sent.size()), arrays.upload("meniscus::engine::sent_nodes", sent)};
  }

  void run(int round, Turn /*turn*/) const override {
    const State& before = program_.passes.state;
    if (round == Round::border) return program_.stages[0].on_nodes({before, border_, false});
    if (round == Round::sweep) return complete(0, before, inner_);
    const State after = before.streamed();
    if (round == Round::sent) {
      for (const auto* rule : program_.link_rules) rule->complete_links({after});
      if (sent_.items != 0) program_.stages.back().on_nodes({after, sent_, false});
    }
    if (round >= Round::edges) complete(1 + round - Round::edges, after, all_);
  }
  void update_nodes() const override {
    complete(program_.stages.size() - 1, program_.passes.state, all_);
  }
  [[nodiscard]] bool pairs_steps() const override { return false; }
  [[nodiscard]] Index parallel_parts() const override { return all_.items; }

 private:
  using State = typename Program::State;
  using List = NodeList<typename State::Sites>;
  using Entry = typename List::Entry;
  static constexpr bool is_sparse = State::Sites::is_sparse;

  static Entry entry_of([[maybe_unused]] Index number, [[maybe_unused]] const Run& run, Index x) {
    if constexpr (is_sparse) {
      return {static_cast<Place>(number), static_cast<Place>(x)};
    } else {
      return run.site + x;
    }
  }

  void complete(std::size_t stage, const State& state, const List& rest) const {
    program_.stages[stage].on_nodes({state, rest, true});
    if (stage + 1 < program_.stages.size()) program_.stages[stage + 1].inputs.copy_own(state);
  }

  const Program& program_;
  List all_, inner_, border_, sent_;
};

}  // namespace meniscus::detail
