#include <KokkosBlas1_axpby.hpp>
#include <KokkosBlas1_dot.hpp>
#include <algorithm>
#include <cmath>
#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/solver/detail/steady/anderson.hpp>
#include <meniscus/support/detail/device.hpp>
#include <meniscus/support/detail/least_squares.hpp>

namespace meniscus::detail {

using StateVector = DeviceView<double*>;

/// Overwrites `start` with the weighted residual (end - start) / sqrt(density). See "Steady states"
/// in docs/method.md. Populations that carry volumes need no weight.
void weigh_residual(const StateVector& start, const StateVector& end, int directions,
                    bool carries_mass) {
  ParallelLaunch::for_each(
      "meniscus::solver::weigh_residual", length_of(end) / directions, KOKKOS_LAMBDA(Index node) {
        const Index first = node * directions;
        double density = 0;
        for (Index i = first; i < first + directions; ++i) density += end(i);
        const double weight = !carries_mass ? 1 : density > 0 ? 1 / std::sqrt(density) : 0;
        for (Index i = first; i < first + directions; ++i) start(i) = weight * (end(i) - start(i));
      });
}

/// Calls `visit(slab, flow)` for parts of the block, whose densities and velocities it has put into
/// the engine's staging buffer.
template <class Visit>
void for_flow_in_slabs(const Solver& solver, const Visit& visit) {
  const Layout& layout = solver.block().layout();
  const Index most = std::min(layout.rows(), 1 + (1 << 18) / layout.nx) * layout.nx;
  double* const buffer = solver.engine().staging_buffer((1 + solver.block().dimension()) * most);
  const FlowArrays flow{buffer, buffer + most, most};
  for (Index first = 0; first < layout.nodes(); first += most) {
    const NodeRange slab{first, std::min(most, layout.nodes() - first)};
    solver.engine().read_flow(slab, flow);
    visit(slab, flow);
  }
}

/// Adds the slab's rho and rho u^2 to the two sums.
void add_mass_and_energy(Index nodes, FlowArrays flow, int dimension, double& mass,
                         double& energy) {
  const Kokkos::RangePolicy<ExecutionSpace, Kokkos::IndexType<Index>> policy(0, nodes);
  double of_slab = 0;
  Kokkos::parallel_reduce(
      "meniscus::solver::mass", policy,
      KOKKOS_LAMBDA(Index node, double& sum) { sum += flow.density[node]; }, of_slab);
  mass += of_slab;
  Kokkos::parallel_reduce(
      "meniscus::solver::energy", policy,
      KOKKOS_LAMBDA(Index node, double& sum) {
        for (int a = 0; a < dimension; ++a) {
          const double u = flow.velocity[a * flow.stride + node];
          sum += flow.density[node] * u * u;
        }
      },
      of_slab);
  energy += of_slab;
}

/// Lists the numbers of the block's fluid nodes, or nothing if it has no others.
DeviceView<Index*> fluid_nodes_among_solids(const Solver& solver) {
  std::vector<Index> numbers;
  if (solver.memory_plan().fluid_nodes < solver.block().layout().nodes()) {
    for_flow_in_slabs(solver, [&](NodeRange slab, FlowArrays flow) {
      const std::vector<double> density =
          to_host(DeviceSpan<const double*>(flow.density, slab.count));
      for (Index n = 0; n < slab.count; ++n) {
        if (density[n] != 0) numbers.push_back(slab.first + n);
      }
    });
  }
  return to_device("meniscus::solver::anderson::fluid_nodes", numbers);
}

/// Adds a multiple of one memory to another of the same nodes.
void add_multiple(SideMemory& sum, double factor, const SideMemory& term) {
  sum.control.offset += factor * term.control.offset;
  for (std::size_t k = 0; k < sum.nodes.size(); ++k) {
    sum.nodes[k].memory.velocity += factor * term.nodes[k].memory.velocity;
    sum.nodes[k].memory.total += factor * term.nodes[k].memory.total;
  }
}

struct Anderson::Vectors {
  [[nodiscard]] StateVector make(const std::string& name) const {
    return uninitialized<double>("meniscus::solver::anderson::" + name,
                                 nodes.range.count * direction_count(dimension));
  }
  [[nodiscard]] NodeArray as_populations(const StateVector& vector) const {
    return NodeArray::by_node(vector.data(), direction_count(dimension));
  }

  /// Returns the scalar products of a vector with each change of the residual, over all ranks.
  [[nodiscard]] std::vector<double> products_with(const StateVector& vector) const {
    std::vector<double> products(std::min(learned, history));
    for (std::size_t i = 0; i < products.size(); ++i) {
      products[i] = KokkosBlas::dot(residual_changes[i], vector);
    }
    return ranks.sums(products);
  }

  Solver& solver;
  Ranks ranks;
  /// The vectors hold the fluid nodes alone.
  NodeChoice nodes;
  int dimension;
  std::size_t history;

  DeviceView<Index*> list_of_nodes{};
  // These belong to the current interval.
  StateVector residual{}, end{};
  // These belong to the last interval that was added to the history.
  StateVector last_residual{}, last_end{};
  bool has_last = false;
  // The differences between successive intervals are kept in ring buffers. `gram` holds the scalar
  // products of the residual differences with each other.
  std::vector<StateVector> residual_changes{}, end_changes{};
  std::vector<std::vector<double>> gram{};
  std::size_t learned = 0;
  SideMemory last_sides{};
  std::vector<SideMemory> side_changes{};
};

Anderson::Anderson(Solver& solver, int history)
    : vectors_(std::make_unique<Vectors>(
          Vectors{solver, solver.ranks(), NodeRange{0, solver.memory_plan().fluid_nodes},
                  solver.block().dimension(), static_cast<std::size_t>(history)})) {
  Vectors& v = *vectors_;
  v.list_of_nodes = fluid_nodes_among_solids(solver);
  if (v.list_of_nodes.size() != 0) v.nodes.list = v.list_of_nodes.data();
  v.residual = v.make("residual");
  v.end = v.make("end");
  if (history == 0) return;
  v.last_residual = v.make("last_residual");
  v.last_end = v.make("last_end");
  v.side_changes.resize(v.history);
  v.gram.assign(v.history, std::vector<double>(v.history));
  for (int i = 0; i < history; ++i) {
    v.residual_changes.push_back(v.make("residual_change"));
    v.end_changes.push_back(v.make("end_change"));
  }
}

Anderson::~Anderson() = default;

void Anderson::begin_interval() {
  Vectors& v = *vectors_;
  v.solver.engine().read(field::populations, v.nodes, v.as_populations(v.residual));
}

StateChange Anderson::measure_interval() {
  Vectors& v = *vectors_;
  v.solver.engine().read(field::populations, v.nodes, v.as_populations(v.end));
  const bool carries_mass = !v.solver.checked().mixture();
  weigh_residual(v.residual, v.end, direction_count(v.dimension), carries_mass);
  double mass = 0;
  double energy = 0;
  for_flow_in_slabs(v.solver, [&](NodeRange slab, FlowArrays flow) {
    add_mass_and_energy(slab.count, flow, v.dimension, mass, energy);
  });
  double squared_change = KokkosBlas::dot(v.residual, v.residual);
  v.ranks.add_up({&mass, &energy, &squared_change});
  return {std::sqrt(squared_change /
                    (carries_mass ? mass : static_cast<double>(v.solver.fluid_nodes()))),
          std::sqrt(energy / mass)};
}

void Anderson::learn_interval() {
  Vectors& v = *vectors_;
  SideMemory sides = v.solver.engine().kernels<FluidKernels>().read_side_memory();
  if (v.has_last) {
    const std::size_t slot = v.learned++ % v.history;
    v.side_changes[slot] = sides;
    add_multiple(v.side_changes[slot], -1, v.last_sides);
    KokkosBlas::axpby(1.0, v.residual, -1.0, v.last_residual);
    KokkosBlas::axpby(1.0, v.end, -1.0, v.last_end);
    std::swap(v.residual_changes[slot], v.last_residual);
    std::swap(v.end_changes[slot], v.last_end);
    const std::vector<double> products = v.products_with(v.residual_changes[slot]);
    for (std::size_t i = 0; i < products.size(); ++i)
      v.gram[i][slot] = v.gram[slot][i] = products[i];
  }
  std::swap(v.residual, v.last_residual);
  std::swap(v.end, v.last_end);
  v.last_sides = std::move(sides);
  v.has_last = true;
}

bool Anderson::jump() {
  Vectors& v = *vectors_;
  if (v.learned == 0) return false;
  // All ranks use the first rank's weights. The system is so ill-conditioned that a rank with a
  // different build, and thus different round-off, would find different weights.
  const std::vector<double> weights = from_bytes<double>(v.ranks.broadcast(
      to_bytes(solve_normal_equations(v.gram, v.products_with(v.last_residual)))));
  Kokkos::deep_copy(v.end, v.last_end);
  SideMemory sides = v.last_sides;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    add_multiple(sides, -weights[i], v.side_changes[i]);
    KokkosBlas::axpy(-weights[i], v.end_changes[i], v.end);
  }
  v.solver.engine().write(field::populations, v.nodes, v.as_populations(v.end));
  v.solver.engine().kernels<FluidKernels>().write_side_memory(sides);
  return true;
}

void Anderson::undo_jump() {
  Vectors& v = *vectors_;
  v.solver.engine().write(field::populations, v.nodes, v.as_populations(v.last_end));
  v.solver.engine().kernels<FluidKernels>().write_side_memory(v.last_sides);
  discard_history();
}

void Anderson::discard_history() {
  vectors_->has_last = false;
  vectors_->learned = 0;
}

}  // namespace meniscus::detail
