#pragma once

#include <memory>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/model/execution.hpp>
#include <meniscus/physics/detail/node_parameters.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// What a block exchanges with other ranks in every step.
struct Exchanges {
  std::shared_ptr<Network> network;  // null for a rank alone
  ExchangePlan populations, psi;
  /// Whether any rank has curved walls, whose gain of mass is then summed over all.
  bool pools_mass = false;
  bool gpu_aware_mpi = false;
};

/// What an engine is built from.
struct EngineSetup {
  const Grid& grid;
  const Block& block;
  const Boundaries& boundaries;
  const Exchanges& exchanges;
  NodePhysics physics;
};

/// Per-node data as it enters and leaves an engine: in double, node after node with x fastest, 0 at
/// solid nodes. It is the same for every precision, schedule and step.
enum class Quantity {
  populations,
  /// Density, then velocity. Once written, `start` turns it into populations.
  macroscopic,
  force_field,
};

inline int components(Quantity quantity, int dimension) {
  if (quantity == Quantity::populations) return direction_count(dimension);
  return quantity == Quantity::macroscopic ? 1 + dimension : dimension;
}

struct NodeRange {
  Index first, count;
};

/// Memory of the default execution space, which host code must not read.
struct DevicePointer {
  double* address;
};

/// The first node whose pseudopotential was not a finite number.
struct Failure {
  Index steps_taken;  // by the call that failed, the failing step included
  Index site;
};

/// One block's state and the kernels that advance it. This interface hides the lattice, the
/// precision and Kokkos from the rest of the library. All ranks must call `advance`, `start` and
/// `resume` within `Ranks::in_step`.
class Engine {
 public:
  virtual ~Engine() = default;

  /// The host waits for the device only at the end of a call, to learn whether the run diverged.
  static constexpr Index most_steps = 256;
  virtual std::optional<Failure> advance(Index steps) = 0;

  virtual void read(Quantity quantity, NodeRange nodes, DevicePointer to) const = 0;
  virtual void write(Quantity quantity, NodeRange nodes, DevicePointer from) = 0;
  /// After writing the density and velocity of every node.
  virtual void start() = 0;
  /// After writing the populations of every node.
  virtual std::optional<Failure> resume(Index step) = 0;

  /// Also drops the force field, until a new one is written.
  virtual void set_physics(const NodePhysics& physics) = 0;

  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// Into how many parallel parts a sweep is divided.
  [[nodiscard]] virtual Index parallel_parts() const = 0;
};

/// Replaces `automatic` by the back end's own schedule.
Schedule resolved_schedule(Schedule schedule);
std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const Execution& execution);

/// Instantiated once each, in the files of engines/.
template <class Lattice, class Real>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, Schedule schedule);

// The same transfers through host memory.
std::vector<double> download(const Engine& engine, int dimension, Quantity quantity,
                             NodeRange nodes);
void upload(Engine& engine, Quantity quantity, NodeRange nodes, const std::vector<double>& values);

}  // namespace meniscus::detail
