#pragma once

#include <meniscus/analysis/drop.hpp>

namespace meniscus::apps {

/// The size and the place of a drop in two dimensions. Unlike those of `Drop`, they do not jump
/// when a node passes from one phase to the other. See "Drop diagnostics" in docs/method.md.
struct Outline {
  /// The diameter of a disc with the drop's area.
  double diameter = 0;
  double center_x = 0;
};

/// Measures a drop in a channel along y. All ranks must call this together.
Outline measure_outline(const Simulation& simulation, const Drop& drop);

}  // namespace meniscus::apps
