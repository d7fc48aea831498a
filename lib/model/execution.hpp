#pragma once

namespace meniscus {

enum class Precision { float64, float32 };

/// How the nodes are visited. Both run on every back end and give the same result.
enum class Schedule {
  automatic,  ///< `fused` on a CPU, `node` on a GPU
  fused,      ///< a thread sweeps a band of rows with vector instructions, once a step
  node,       ///< a thread a node
};

/// How a problem is computed.
struct Execution {
  Precision precision = Precision::float64;
  Schedule schedule = Schedule::automatic;
};

}  // namespace meniscus
