#include <algorithm>
#include <cmath>
#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <mutex>

namespace meniscus::detail {

std::vector<NodeState> states_of(const Solver& solver, NodeRange nodes) {
  solver.require_healthy();
  const Engine& engine = solver.engine();
  const int dimension = solver.block().dimension();
  std::vector<double> flow, temperatures;
  download_flow(engine, dimension, nodes, flow);
  if (engine.has(field::temperature)) download(engine, field::temperature, nodes, temperatures);
  std::vector<NodeState> states(nodes.count);
  for (Index n = 0; n < nodes.count; ++n) {
    NodeState& state = states[n];
    state.density = flow[n];
    for (int a = 0; a < dimension; ++a) state.velocity[a] = flow[(1 + a) * nodes.count + n];
    if (!temperatures.empty()) state.temperature = temperatures[n];
    if (!(dot(state.velocity, state.velocity) < 1)) {
      throw RunError(solver.divergence_at(solver.block().node_numbered(nodes.first + n),
                                          "the speed passed one node a step"));
    }
  }
  return states;
}

Fields fields_of(const Solver& solver) {
  const Block& block = solver.block();
  const auto total = static_cast<std::size_t>(block.layout().nodes());
  Fields fields{block.origin(), block.size(), std::vector<double>(total),
                std::vector<Vector>(total),
                std::vector<double>(solver.engine().has(field::temperature) ? total : 0)};
  for_each_slab(block, [&](NodeRange nodes) {
    Index number = nodes.first;
    for (const NodeState& node : states_of(solver, nodes)) {
      fields.density[number] = node.density;
      if (!fields.temperature.empty()) fields.temperature[number] = node.temperature;
      fields.velocity[number++] = node.velocity;
    }
  });
  return fields;
}

void read_field(const Solver& solver, Field field, NodeRange nodes, std::vector<double>& values) {
  solver.require_healthy();
  download(solver.engine(), field, nodes, values);
}

StateRange write_flow(Engine& engine, const Block& block, const StateAt& state_at,
                      bool thread_safe) {
  const int dimension = block.dimension();
  const Index nx = block.size()[0];
  StateRange range;
  std::mutex range_lock;
  std::vector<double> values, temperatures;
  for_each_slab(block, [&](NodeRange nodes) {
    values.resize(nodes.count * (1 + dimension));
    temperatures.resize(engine.has(field::temperature) ? nodes.count : 0);
    for_each_range(nodes.count / nx, thread_safe, [&](Index first_row, Index end_row) {
      StateRange of_rows;
      for (Index row = first_row; row < end_row; ++row) {
        Coordinates node = block.node_numbered(nodes.first + row * nx);
        for (Index n = row * nx; n < (row + 1) * nx; ++n, ++node[0]) {
          const NodeState state = state_at(node);
          if (state.density != 0) of_rows.include(state);
          values[n * (1 + dimension)] = state.density;
          std::copy_n(state.velocity.begin(), dimension, &values[n * (1 + dimension) + 1]);
          if (!temperatures.empty()) temperatures[n] = state.temperature;
        }
      }
      const std::lock_guard<std::mutex> guard(range_lock);
      range.merge(of_rows);
    });
    upload(engine, field::populations, nodes, values);
    if (!temperatures.empty()) upload(engine, field::temperature, nodes, temperatures);
  });
  return range;
}

double write_force_field(Engine& engine, const Block& block, const CheckedProblem& checked) {
  double signature = 0;
  const int dimension = block.dimension();
  for_each_slab(block, [&](NodeRange nodes) {
    std::vector<double> values(nodes.count * dimension);
    for (Index n = 0; n < nodes.count; ++n) {
      const Coordinates node = block.node_numbered(nodes.first + n);
      const Vector force = checked.problem().force.field(position_of(node));
      // A field may be singular within a solid.
      if (!std::isfinite(norm(force)) && checked.distance_to_solids(position_of(node)) <= 0)
        continue;
      require_vector(force, dimension, "a value of force.field");
      signature += weighted_at(node, force);
      std::copy_n(force.begin(), dimension, &values[n * dimension]);
    }
    upload(engine, field::force, nodes, values);
  });
  return signature;
}

}  // namespace meniscus::detail
