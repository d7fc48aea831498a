#pragma once

#include <functional>
#include <meniscus/boundary/detail/boundary_kind.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <meniscus/models/pseudopotential/detail/walls/wetting_stencil.hpp>
#include <meniscus/support/detail/device.hpp>

namespace meniscus::detail {

/// Copies the records of a kind to the device.
struct RuleSetup {
  template <class Record>
  DeviceSpan<const Record*> upload(const std::string& name, const std::vector<Record>& records) {
    return arrays.upload("meniscus::boundary::" + name, records);
  }
  template <class Value>
  DeviceSpan<Value*> zeros(const std::string& name, std::size_t count) {
    return arrays.zeros<Value>("meniscus::boundary::" + name, count);
  }

  DeviceArrays& arrays;
  int dimension;
  Layout layout;
  Index rows;
  /// This gives the argument of `LatticeState::psi_at` for a site.
  std::function<Index(Index site)> place_of_psi;
  /// For sparse storage only, this gives the argument of `LatticeState::population_at` for the
  /// population that arrives at a site in an even or an odd step.
  std::function<std::uint32_t(int direction, Index site, bool odd)> place_of_population;
};

template <class Record>
struct DeviceRowList {
  DeviceRowList() = default;
  DeviceRowList(const std::string& name, const RowList<Record>& list, RuleSetup& setup)
      : records(setup.upload(name, list.records)) {
    if (list.records.empty()) return;
    std::vector<Index> all_starts = list.starts;
    all_starts.resize(setup.rows + 1, static_cast<Index>(list.records.size()));
    starts = setup.upload(name + "_row_starts", all_starts);
  }

  [[nodiscard]] Index size() const { return length_of(records); }

  DeviceSpan<const Record*> records;
  /// This is empty if there are no records.
  DeviceSpan<const Index*> starts;
};

/// The base of a pass that gains much from wide vector registers. Each of its items should cover
/// many records. It must be listed in engine/detail/wide_loops/instantiate.hpp.
struct WidePass {};

/// The base of a kind's `Rule<Real>`, which kernels capture by value. A rule redefines the stages
/// in which it acts.
///
/// A rule that makes missing populations does so within the sweep. It sets `completes_links`, keeps
/// its records in a `DeviceRowList`, or the like, called `list`, and defines `complete(k, state,
/// tally)` for the record k. Both schedules call that before they sum the node's density.
///
/// The other stages run on the host and start kernels of their own. `passes.run(Pass{}, count,
/// rule)` calls `rule.apply(Pass{}, k, state)` on the device for each k, where `Pass` is a small
/// struct with a `label`. `state` is a `LatticeState`.
struct BoundaryRule {
  static constexpr bool completes_links = false;
  /// This is summed over the records that a thread or a GPU's block completes, and then passed to
  /// `add_tally`. A rule that needs one derives it from `IntegerSums`.
  struct Tally {};
  MENISCUS_INLINE void add_tally(const Tally& /*tally*/) const {}

  /// Runs once, before the first state is written.
  template <class Passes>
  void initialize(const Passes& /*passes*/) const {}

  /// Runs after the sweep of each step. A rule that changes a node's populations here must also
  /// call `update_psi_of_node` or, in a run with heat, leave that to a `HeatNode`.
  template <class Passes>
  void after_sweep(const Passes& /*passes*/) const {}
  /// Takes the place of `after_sweep` when the populations have been written from outside.
  template <class Passes>
  void after_load(const Passes& /*passes*/) const {}

  /// Fills the halo sites of one component of a field, once other ranks' values have arrived.
  template <class Passes, class Real>
  void fill_halo(const Passes& /*passes*/, const DeviceSpan<Real*>& /*values*/) const {}
  /// Sets the pseudopotential of solid sites, once that of the fluid is complete.
  template <class Passes>
  void set_wall_psi(const Passes& /*passes*/) const {}

  /// Runs last in each step, when the pseudopotential is known everywhere.
  template <class Passes>
  void prepare_next_step(const Passes& /*passes*/) const {}
  /// Runs in addition before the first step from a new initial state.
  template <class Passes>
  void prepare_first_step(const Passes& /*passes*/) const {}

  // These run between steps, for the calls of the same names in `Engine`.
  void set_open_rules(const OpenRules& /*rules*/) {}
  void set_wetting_range(const WettingRange& /*range*/) {}
  void read_side_memory(SideMemory& /*to*/) const {}
  void write_side_memory(const SideMemory& /*from*/) const {}
  /// `has_streamed` is false if the populations have been written from outside since the last step.
  template <class Passes>
  void add_loads(const Passes& /*passes*/, bool /*has_streamed*/,
                 std::vector<Load>& /*loads*/) const {}
};

}  // namespace meniscus::detail
