#pragma once

namespace meniscus {

/// The floating-point type in which the populations are stored and updated: double or float.
enum class Precision { float64, float32 };

/// Selects how the node updates of a time step are divided among threads. Both schedules run on
/// every back end and give the same result.
enum class Schedule {
  automatic,  ///< Chooses `fused` on a CPU and `node` on a GPU.
  fused,      ///< Each thread sweeps a group of rows once per step, with SIMD instructions.
  node,       ///< Each node is a separate work item, which is one thread on a GPU.
};

/// Selects which nodes of the grid take memory and time. Both kinds give the same result.
enum class Storage {
  automatic,  ///< Each rank chooses `sparse` if much of its block is solid, and otherwise `dense`.
  dense,      ///< Every node is stored, which is fastest if most of them are fluid.
  sparse,     ///< Only the fluid nodes and their links to the walls are stored.
};

/// The settings that control how a problem is computed, as opposed to which problem it is.
struct Execution {
  /// The floating-point precision. Single precision is faster and needs about half of the memory.
  Precision precision = Precision::float64;
  /// The way in which the work of a time step is divided among threads.
  Schedule schedule = Schedule::automatic;
  /// The way in which the nodes are stored.
  Storage storage = Storage::automatic;
};

}  // namespace meniscus
