#pragma once

#include <meniscus/support/communicator.hpp>
#include <meniscus/support/vector.hpp>
#include <vector>

namespace meniscus {

/// How MPI ranks share a simulation. Each holds one block of the grid; the results do not depend on
/// how it is cut, beyond round-off. A problem's functions must give the same on every rank and at
/// every node, since samples from the whole grid are compared.
struct Distribution {
  /// Default: this process alone. It must outlive the simulation.
  Communicator communicator;
  /// One for each rank, whose share of the nodes follows it. Default: equal if the ranks are alike,
  /// and otherwise their measured speeds.
  std::vector<double> weights;
  /// The number of blocks along each axis. Default: those that need the least exchange.
  std::vector<Index> blocks;
  /// Whether this rank gives MPI the GPU's own memory, which only a GPU-aware MPI can take.
  bool gpu_aware_mpi = false;
};

}  // namespace meniscus
