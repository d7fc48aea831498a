#pragma once

#include <memory>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/collision/detail/node_parameters.hpp>
#include <meniscus/engine/detail/fields.hpp>
#include <meniscus/engine/execution.hpp>
#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/models/pseudopotential/detail/sides/open_rule.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// What a block exchanges with other ranks in every step.
struct Exchanges {
  std::shared_ptr<Network> network;  // null if there is only one rank
  /// The plans for fields with `Halo::streamed` and with `Halo::neighbours`.
  ExchangePlan populations, nodes;
  bool gpu_aware_mpi = false;
  /// Whether the sweep leaves the pseudopotential of the sent nodes final, so that it can travel
  /// while the other nodes are updated. Each rank decides this for itself.
  bool sends_psi_early = false;
};

/// What an engine is built from.
struct EngineSetup {
  const Grid& grid;
  const Block& block;
  Boundaries& boundaries;
  const Exchanges& exchanges;
  NodePhysics physics;
  Storage storage;  // dense or sparse
};

/// Whole rows of a block, by the numbers of their nodes, in which x runs fastest.
struct NodeRange {
  Index first, count;
};

/// The nodes of a range, or any others: if there is a list, in the device's memory, the range
/// counts its entries.
struct NodeChoice {
  NodeChoice(NodeRange of_block, const Index* numbers = nullptr) : range(of_block), list(numbers) {}

  [[nodiscard]] MENISCUS_INLINE Index node(Index n) const {
    return list != nullptr ? list[range.first + n] : range.first + n;
  }

  NodeRange range;
  const Index* list;
};

/// Values for the nodes of a range, in the device's memory, which host code must not read. They are
/// doubles whatever the engine's precision, and are 0 at solid nodes.
struct NodeArray {
  /// Each node's components lie together.
  static NodeArray by_node(double* data, int components) { return {data, components, 1}; }
  /// Each component's nodes lie together.
  static NodeArray by_component(double* data, Index nodes) { return {data, 1, nodes}; }

  MENISCUS_INLINE double& operator()(Index node, int component) const {
    return data[node * node_stride + component * component_stride];
  }

  double* data;
  Index node_stride, component_stride;
};

/// The density and the velocity of a range of nodes in the device's memory, with zeros at solid
/// nodes. Each component of the velocity follows the previous one after `stride` values.
struct FlowArrays {
  double* density;
  double* velocity;
  Index stride;
};

/// The first node whose pseudopotential was not a finite number.
struct Failure {
  Index steps_taken;  // by the call that failed, including the step that failed
  Index site;
};

/// One block's fields and the kernels that advance them. This interface hides the lattice, the
/// precision and Kokkos from the rest of the library. `advance`, `start` and `resume` exchange
/// messages, so all ranks must call them, within `Ranks::in_step`.
class Engine {
 public:
  virtual ~Engine() = default;

  /// `advance` takes at most this many steps. The host waits for the device only at the end of the
  /// call, to learn whether the run has diverged.
  static constexpr Index most_steps = 256;
  virtual std::optional<Failure> advance(Index steps) = 0;

  /// False for an optional field that has not been written.
  [[nodiscard]] virtual bool has(Field field) const = 0;
  virtual void read(Field field, NodeChoice nodes, NodeArray to) const = 0;
  virtual void write(Field field, NodeChoice nodes, NodeArray from) = 0;
  /// Frees an optional field.
  virtual void remove(Field field) = 0;

  virtual void read_flow(NodeRange nodes, FlowArrays to) const = 0;
  /// Returns a buffer in the device's memory that is kept from call to call. Its contents last
  /// until the next call of this function, or of `download` or `upload`.
  [[nodiscard]] virtual double* staging_buffer(Index values) const = 0;

  /// Builds the populations, once the density and the velocity of every node have been written in
  /// the place of its first 1 + dimension populations. With heat it needs the temperature too.
  virtual std::optional<Failure> start() = 0;
  /// Prepares to go on, once the populations of every node have been written. `is_at_start` says
  /// that no step has been taken since they were built by `start`.
  virtual std::optional<Failure> resume(bool is_at_start) = 0;

  virtual void set_physics(const NodePhysics& physics) = 0;
  /// Must be called before `start`. After a later call, call `resume` or `update_boundaries`.
  virtual void set_open_rules(const OpenRules& rules) = 0;
  /// Recomputes what the boundaries derive from the present state. It exchanges messages too.
  virtual void update_boundaries() = 0;

  [[nodiscard]] virtual SideMemory read_side_memory() const = 0;
  /// Ignores the nodes of other blocks. A node that is not listed starts anew.
  virtual void write_side_memory(const SideMemory& memory) = 0;
  /// Adds this block's part of the load on each body. It is exact only after `advance`, because
  /// `start` and `resume` do not know what the last step sent into a curved or moving wall.
  virtual void add_loads(std::vector<Load>& loads) const = 0;

  // These are only for an engine with heat.
  /// Must be called before `start` or `resume`.
  virtual void set_heat_rules(const HeatRules& rules) = 0;
  /// Gives each node the energy of its present density and temperature. Follow it by `resume`.
  virtual void derive_energy() = 0;
  [[nodiscard]] virtual HeatSums sum_heat() const = 0;
  /// Returns this block's part for each surface.
  [[nodiscard]] virtual std::vector<HeatTally> heat_tallies() const = 0;
  virtual void clear_heat_tallies() = 0;

  /// The memory of the fields and the boundaries.
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// The number of parts into which a sweep is divided for parallel work.
  [[nodiscard]] virtual Index parallel_parts() const = 0;
  /// The number of steps that a sweep takes in one pass through the memory, where it can.
  [[nodiscard]] virtual int steps_per_pass() const = 0;
};

/// Replaces `automatic` by the back end's own schedule.
Schedule resolved_schedule(Schedule schedule);
std::unique_ptr<Engine> make_engine(const EngineSetup& setup, const Execution& execution);

/// Each combination is compiled once, in a file of instances/.
template <class Lattice, class Real, Storage Kind>
std::unique_ptr<Engine> make_engine_of(const EngineSetup& setup, Schedule schedule);

/// Copies a field to the host, with each node's components together.
void download(const Engine& engine, Field field, int dimension, NodeRange nodes,
              std::vector<double>& values);
/// The reverse of `download`. It may give only the first few components of each node.
void upload(Engine& engine, Field field, NodeRange nodes, const std::vector<double>& values);

/// Returns the state of each node.
std::vector<NodeState> download_flow(const Engine& engine, int dimension, NodeRange nodes);

}  // namespace meniscus::detail
