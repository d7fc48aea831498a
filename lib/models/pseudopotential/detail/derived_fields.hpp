#pragma once

#include <array>
#include <meniscus/models/pseudopotential/detail/thermo/equation_of_state.hpp>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

/// A field that is not stored, but computed from a node's state for field files.
struct DerivedField {
  const char* name;
  int components;
  /// It holds only 0 and 1, and is written as bytes.
  bool is_flag;
  /// A solid node has the density 0.
  double (*value)(const NodeState& node, int component, const EquationOfState& eos);
};

inline constexpr std::array derived_fields{
    DerivedField{"density", 1, false,
                 [](const NodeState& node, int, const EquationOfState&) { return node.density; }},
    DerivedField{
        "velocity", 3, false,
        [](const NodeState& node, int a, const EquationOfState&) { return node.velocity[a]; }},
    DerivedField{"pressure", 1, false,
                 [](const NodeState& node, int, const EquationOfState& eos) {
                   return node.density == 0 ? 0.0 : eos.pressure(node.density, node.temperature);
                 }},
    DerivedField{"solid", 1, true, [](const NodeState& node, int, const EquationOfState&) {
                   return node.density == 0 ? 1.0 : 0.0;
                 }}};

}  // namespace meniscus::detail
