#pragma once

#include <functional>
#include <meniscus/boundary/detail/boundary_kind.hpp>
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
  /// This gives the argument of `LatticeState::at_place` for a site, in a field that lives on the
  /// neighbours too.
  std::function<Index(Index site)> place_with_neighbours;
  /// For sparse storage only, this gives that of `LatticeState::population_at` for the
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
/// many records. It must be listed in solver/detail/wide_loops/instantiate.hpp.
struct WidePass {};

/// When a rule may start kernels of its own.
enum class Moment {
  set_up,             ///< once, before the first state is written
  start_values,       ///< in `Engine::start`: find what the neighbours read, from the densities
  start_populations,  ///< and then, once the halo and the solid sites have that, the populations
  // A step has the next five.
  before_sweep,
  after_sweep,         ///< note what the stages have left, and change nothing
  correct,             ///< change a node's populations, and then update what follows from them
  set_sites,           ///< set the values at solid sites and beyond open sides
  prepare_step,        ///< every site is complete
  after_load,          ///< in place of the first three, when the populations have been written
  prepare_first_step,  ///< in addition, before the first step from a new initial state
};

/// The base of a kind's `Rule`, which kernels capture by value.
///
/// A rule's `act` runs on the host. There, `passes.run(Pass{}, count, rule)` calls
/// `rule.apply(Pass{}, k, state)` on the device for each k, where `Pass` is a small struct with a
/// `label`, and `state` is a `LatticeState`.
///
/// A rule that makes missing populations does so within the sweep, just after they have streamed.
/// It sets `completes_links`, keeps its records in a `DeviceRowList`, or the like, called `list`,
/// and defines `apply` for the pass `CompleteLinks`, which it may redefine with a `Tally`.
struct BoundaryRule {
  static constexpr bool completes_links = false;
  struct CompleteLinks {
    static constexpr const char* label = "meniscus::boundary::complete_links";
  };

  template <class Passes>
  void act(Moment /*moment*/, const Passes& /*passes*/) const {}
};

}  // namespace meniscus::detail
