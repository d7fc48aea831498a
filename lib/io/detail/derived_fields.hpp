#pragma once

#include <array>
#include <meniscus/problem/problem.hpp>

namespace meniscus::detail {

/// A field that is not stored, but computed from a node's state for field files.
struct DerivedField {
  const char* name;
  int components;
  /// It holds only 0 and 1, and is written as bytes.
  bool is_flag;
  /// A solid node has the density 0.
  double (*value)(const NodeState& node, int component);
};

inline constexpr std::array derived_fields{
    DerivedField{"density", 1, false, [](const NodeState& node, int) { return node.density; }},
    DerivedField{"velocity", 3, false,
                 [](const NodeState& node, int a) { return node.velocity[a]; }},
    DerivedField{"pressure", 1, false, [](const NodeState& node, int) { return node.pressure; }},
    DerivedField{"solid", 1, true,
                 [](const NodeState& node, int) { return node.density == 0 ? 1.0 : 0.0; }},
    DerivedField{"liquid_fraction", 1, false,
                 [](const NodeState& node, int) { return node.liquid_fraction; }}};

}  // namespace meniscus::detail
