#pragma once

#include <meniscus/boundary/detail/boundary_rule.hpp>
#include <meniscus/boundary/detail/sides/side_state.hpp>
#include <unordered_map>

namespace meniscus::detail {

/// The base of a rule for open sides, which keeps their memory. A `Record` has a `key` and a
/// `side`.
template <class Record>
struct SideRule : BoundaryRule {
  static constexpr bool completes_links = true;

  SideRule(const RowList<Record>& nodes, RuleSetup& setup)
      : list("open_nodes", nodes, setup),
        memory(setup.zeros<SideNodeMemory>("open_node_memory", list.records.size())),
        control(setup.zeros<SideControl>("side_control", 1)) {}

  [[nodiscard]] SideMemory read_memory() const {
    SideMemory to{to_host(control)[0]};
    const auto records = to_host(list.records);
    const auto values = to_host(memory);
    for (std::size_t k = 0; k < records.size(); ++k)
      to.nodes.push_back({records[k].key, records[k].side, values[k]});
    return to;
  }

  void write_memory(const SideMemory& from) const {
    std::unordered_map<Index, SideNodeMemory> by_key;
    for (const SideMemory::Node& node : from.nodes) by_key[node.key] = node.memory;
    std::vector<SideNodeMemory> values;
    for (const Record& record : to_host(list.records)) values.push_back(by_key[record.key]);
    copy_to_device(memory, values.data());
    copy_to_device(control, &from.control);
  }

  DeviceRowList<Record> list;
  DeviceSpan<SideNodeMemory*> memory;
  DeviceSpan<SideControl*> control;
};

}  // namespace meniscus::detail
