#pragma once

#include <functional>
#include <memory>
#include <meniscus/boundary/detail/boundaries.hpp>
#include <meniscus/engine/detail/declaration.hpp>
#include <meniscus/engine/execution.hpp>
#include <meniscus/support/detail/one_of_type.hpp>
#include <optional>
#include <vector>

namespace meniscus::detail {

/// What a block exchanges with other ranks in every step.
struct Exchanges {
  std::shared_ptr<Network> network;  // null if there is only one rank
  /// The plans for the populations, and for the fields that a stage reads at neighbours.
  ExchangePlan populations, nodes;
  bool gpu_aware_mpi = false;
  /// Whether the last stage leaves the sent nodes final, so that their values can travel while the
  /// other nodes are updated. Each rank decides this for itself.
  bool sends_early = false;
};

/// What an engine is built from.
struct EngineSetup {
  const Grid& grid;
  const Block& block;
  Boundaries& boundaries;
  const Exchanges& exchanges;
  const Declaration& declaration;
  Execution execution;  // with nothing left to be automatic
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
  /// If this is given, it gets the further values that the model's flow has, in the same way.
  double* extras = nullptr;
};

/// The first node at which a stage found a value that was not a finite number.
struct Failure {
  Index steps_taken;  // by the call that failed, including the step that failed
  Index site;
};

/// The base of the interface by which the host steers a model's kernels.
class ModelKernels {
 public:
  virtual ~ModelKernels() = default;
};

/// One block's fields, and the stages and rules that advance them. This interface hides the
/// lattice, the precision and Kokkos from the rest of the library. `advance`, `start`, `resume` and
/// `update_boundaries` exchange messages, so all ranks must call them, within `Ranks::in_step`.
class Engine {
 public:
  virtual ~Engine() = default;

  /// `advance` takes at most this many steps. The host waits for the device only at the end of the
  /// call, to learn whether the run has diverged.
  static constexpr Index most_steps = 256;
  virtual std::optional<Failure> advance(Index steps) = 0;

  /// Builds the populations, once the density and the velocity of every node have been written in
  /// the place of its first 1 + dimension populations. Follow it by `resume`.
  virtual void start() = 0;
  /// Does the last stage of a step, on populations that have been written.
  virtual void update_nodes() = 0;
  /// Prepares to go on from such populations. `is_at_start` says that `start` has built them.
  virtual std::optional<Failure> resume(bool is_at_start) = 0;
  /// Recomputes what the boundaries derive from the present state.
  virtual void update_boundaries() = 0;

  /// False for a field on demand that has not been written, and for one that no model declares.
  [[nodiscard]] virtual bool has(Field field) const = 0;
  virtual void read(Field field, NodeChoice nodes, NodeArray to) const = 0;
  virtual void write(Field field, NodeChoice nodes, NodeArray from) = 0;
  /// Frees a field on demand.
  virtual void remove(Field field) = 0;
  virtual void read_flow(NodeRange nodes, FlowArrays to) const = 0;
  /// Returns a buffer in the device's memory that is kept from call to call. Its contents last
  /// until the next call of this function, or of `download` or `upload`.
  [[nodiscard]] virtual double* staging_buffer(Index values) const = 0;

  /// The memory of the fields and the boundaries.
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// The number of parts into which a sweep is divided for parallel work.
  [[nodiscard]] virtual Index parallel_parts() const = 0;
  /// The number of steps that a sweep takes in one pass through the memory, where it can.
  [[nodiscard]] virtual int steps_per_pass() const = 0;

  [[nodiscard]] const std::vector<StoredField>& fields() const { return declaration_.fields; }
  [[nodiscard]] const StoredField& stored(Field field) const;
  [[nodiscard]] int components(Field field) const { return stored(field).components(dimension_); }

  /// Returns the kernels of one of the engine's models.
  template <class Kernels>
  [[nodiscard]] Kernels& kernels() const {
    return one_of_type<Kernels>(models_);
  }

 protected:
  explicit Engine(const EngineSetup& setup)
      : declaration_(setup.declaration), dimension_(setup.block.dimension()) {}

  Declaration declaration_;
  int dimension_;
  std::vector<std::unique_ptr<ModelKernels>> models_;
};

/// Replaces `automatic` by the back end's own schedule. A GPU has only the node schedule.
Schedule resolved_schedule(Schedule schedule);

/// Visits a block in slabs, which are whole rows of one plane and small enough to copy.
void for_each_slab(const Block& block, const std::function<void(NodeRange)>& visit);

/// Copies a field to the host, with each node's components together.
void download(const Engine& engine, Field field, NodeRange nodes, std::vector<double>& values);
/// The reverse of `download`. It may give only the first few components of each node.
void upload(Engine& engine, Field field, NodeRange nodes, const std::vector<double>& values);
/// Copies the density to the host, followed by each component of the velocity, and by the extras.
void download_flow(const Engine& engine, int dimension, int extras, NodeRange nodes,
                   std::vector<double>& values);

}  // namespace meniscus::detail
