#pragma once

#include <functional>
#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/engine/execution.hpp>
#include <meniscus/solver/fields.hpp>

namespace meniscus::perf {

/// A computation to be timed. `advance` returns only when the device has finished.
struct Workload {
  std::function<void(Index steps)> advance;
  /// This counts only the nodes of this rank.
  Index nodes;
};

/// Workloads that only move as many bytes as a block's populations have.
struct BandwidthProbes {
  /// This reads and writes every population in place. No kernel that advances one step at a time
  /// can avoid that traffic.
  Workload in_place;
  /// This copies one half of the populations to the other, with the back end's own routine.
  Workload copy;
};

BandwidthProbes bandwidth_probes(const detail::Block& block, Precision precision);

/// A straightforward Kokkos solver for a D2Q9 channel whose walls are normal to x. It keeps two
/// copies of the grid, and makes one MDRangePolicy pass for the density and another for the
/// library's own collision.
struct Baseline {
  Workload workload;
  /// Returns the density at every node, with x varying fastest.
  std::function<std::vector<double>()> density;
};

Baseline two_pass_baseline(const Fields& start, const detail::NodePhysics& physics,
                           double wall_psi);

}  // namespace meniscus::perf
