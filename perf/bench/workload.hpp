#pragma once

#include <functional>
#include <meniscus/domain/detail/block.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/physics/detail/node_parameters.hpp>
#include <meniscus/solver/fields.hpp>

namespace meniscus::perf {

/// Something to time. `advance` returns when the device has finished.
struct Workload {
  std::function<void(Index steps)> advance;
  /// Of this rank.
  Index nodes;
};

/// Reads and writes every population of a block in place, and nothing else: the memory traffic that
/// no single-step kernel can avoid.
Workload bandwidth_probe(const detail::Block& block, Precision precision);

/// The obvious Kokkos solver for a D2Q9 channel with walls across x: two grids, and an
/// MDRangePolicy pass each for the density and for the library's own collision.
struct Baseline {
  Workload workload;
  /// x fastest
  std::function<std::vector<double>()> density;
};

Baseline two_pass_baseline(const Fields& start, const detail::NodePhysics& physics,
                           double wall_psi);

}  // namespace meniscus::perf
