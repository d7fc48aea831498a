#include <algorithm>
#include <cmath>
#include <meniscus/models/heat/detail/heat_kernels.hpp>
#include <meniscus/models/immiscible/detail/immiscible_kernels.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <meniscus/support/detail/hash.hpp>
#include <meniscus/support/detail/host_threads.hpp>
#include <meniscus/support/detail/vector_math.hpp>
#include <mutex>

namespace meniscus::detail {

namespace {

/// Adds the pressure and the liquid's fraction, which follow from the density.
void complete_by_eos(const CheckedProblem& checked, std::vector<NodeState>& states) {
  const EquationOfState& eos = checked.model().eos();
  const auto& phases = checked.properties().two_phase;
  const double gas = phases ? phases->lattice.gas_density : 0;
  const double per_gap = phases ? 1 / (phases->lattice.liquid_density - gas) : 0;
  const bool is_built_in = checked.problem().fluid.eos != Eos::custom;
  for_each_range(static_cast<Index>(states.size()), is_built_in, [&](Index first, Index end) {
    for (auto state = states.begin() + first; state != states.begin() + end; ++state) {
      if (state->density != 0) state->pressure = eos.pressure(state->density, state->temperature);
      state->liquid_fraction = std::clamp((state->density - gas) * per_gap, 0.0, 1.0);
    }
  });
}

}  // namespace

std::vector<NodeState> states_of(const Solver& solver, NodeRange nodes) {
  solver.require_healthy();
  const Engine& engine = solver.engine();
  const int dimension = solver.block().dimension();
  std::vector<double> flow, temperatures;
  const bool has_extras = solver.checked().mixture().has_value();
  download_flow(engine, dimension, has_extras ? MixtureExtras::count : 0, nodes, flow);
  if (solver.checked().thermal()) download(engine, field::temperature, nodes, temperatures);
  std::vector<NodeState> states(nodes.count);
  for (Index n = 0; n < nodes.count; ++n) {
    NodeState& state = states[n];
    state.density = flow[n];
    for (int a = 0; a < dimension; ++a) state.velocity[a] = flow[(1 + a) * nodes.count + n];
    if (!temperatures.empty()) state.temperature = temperatures[n];
    if (has_extras) {
      state.pressure = flow[(1 + dimension + MixtureExtras::pressure) * nodes.count + n];
      state.liquid_fraction = flow[(1 + dimension + MixtureExtras::fraction) * nodes.count + n];
    }
    if (!(dot(state.velocity, state.velocity) < 1)) {
      throw RunError(solver.divergence_at(solver.block().node_numbered(nodes.first + n),
                                          "the speed passed one node a step"));
    }
  }
  if (!has_extras) complete_by_eos(solver.checked(), states);
  return states;
}

Fields fields_of(const Solver& solver) {
  const Block& block = solver.block();
  const auto total = static_cast<std::size_t>(block.layout().nodes());
  Fields fields{block.origin(),
                block.size(),
                std::vector<double>(total),
                std::vector<Vector>(total),
                std::vector<double>(solver.checked().thermal() ? total : 0),
                std::vector<double>(total),
                std::vector<double>(total)};
  for_each_slab(block, [&](NodeRange nodes) {
    Index number = nodes.first;
    for (const NodeState& node : states_of(solver, nodes)) {
      fields.density[number] = node.density;
      if (!fields.temperature.empty()) fields.temperature[number] = node.temperature;
      fields.pressure[number] = node.pressure;
      fields.liquid_fraction[number] = node.liquid_fraction;
      fields.velocity[number++] = node.velocity;
    }
  });
  return fields;
}

void read_field(const Solver& solver, Field field, NodeRange nodes, std::vector<double>& values) {
  solver.require_healthy();
  download(solver.engine(), field, nodes, values);
}

StateRange write_flow(Engine& engine, const Block& block, const CheckedProblem& checked,
                      const StateAt& state_at, bool thread_safe) {
  const int dimension = block.dimension();
  const Index nx = block.size()[0];
  StateRange range;
  std::mutex range_lock;
  const bool is_mixture = checked.mixture().has_value();
  // The other field is the fraction or the temperature.
  std::vector<double> values, other;
  for_each_slab(block, [&](NodeRange nodes) {
    values.resize(nodes.count * (1 + dimension));
    other.resize(is_mixture || checked.thermal() ? nodes.count : 0);
    for_each_range(nodes.count / nx, thread_safe, [&](Index first_row, Index end_row) {
      StateRange of_rows;
      for (Index row = first_row; row < end_row; ++row) {
        Coordinates node = block.node_numbered(nodes.first + row * nx);
        for (Index n = row * nx; n < (row + 1) * nx; ++n, ++node[0]) {
          const NodeState state = state_at(node);
          if (state.density != 0) of_rows.include(state);
          values[n * (1 + dimension)] = is_mixture ? state.pressure : state.density;
          std::copy_n(state.velocity.begin(), dimension, &values[n * (1 + dimension) + 1]);
          if (!other.empty()) other[n] = is_mixture ? state.liquid_fraction : state.temperature;
        }
      }
      const std::lock_guard<std::mutex> guard(range_lock);
      range.merge(of_rows);
    });
    upload(engine, field::populations, nodes, values);
    if (!other.empty())
      upload(engine, is_mixture ? field::fraction : field::temperature, nodes, other);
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
