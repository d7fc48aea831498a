#pragma once

#include <meniscus/support/communicator.hpp>
#include <meniscus/support/vector.hpp>
#include <vector>

namespace meniscus {

/// Describes how a simulation is divided among MPI ranks. Each rank holds one block, which is a box
/// of the grid. Apart from round-off, the results do not depend on the decomposition.
///
/// Every function in the Problem (shapes, forces, wall velocities, the initial state) must return
/// the same values on every rank, even at nodes that the rank does not own. Meniscus checks this by
/// comparing samples from the whole grid.
struct Distribution {
  /// The ranks that share the simulation. The `MPI_Comm` must outlive the simulation. Default: this
  /// process alone.
  Communicator communicator;
  /// One positive weight for each rank, which gets a share of the fluid nodes in proportion to it.
  /// Default: equal weights if all ranks have the same kind of processor, build, thread count and
  /// schedule, and otherwise their speeds in a short benchmark.
  std::vector<double> weights;
  /// The number of blocks along each axis. Their product must be the number of ranks. Default: the
  /// decomposition that minimises the cost of the halo exchange.
  std::vector<Index> blocks;
  /// Whether this rank passes GPU memory directly to MPI, which needs a GPU-aware MPI library.
  /// Default: messages are copied through host memory.
  bool gpu_aware_mpi = false;
};

}  // namespace meniscus
