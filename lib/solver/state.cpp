#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <meniscus/models/detail/fluid_kernels.hpp>
#include <meniscus/parallel/detail/agreement.hpp>
#include <meniscus/problem/detail/initial_state.hpp>
#include <meniscus/solver/detail/block_access.hpp>
#include <meniscus/solver/detail/solver.hpp>
#include <meniscus/solver/state.hpp>
#include <meniscus/support/detail/checks.hpp>
#include <numeric>

namespace meniscus {
namespace {

using namespace detail;

/// Returns the bytes of the values of one whole row.
using RowReader = std::function<Bytes(NodeRange)>;

/// Reads nodes of this rank's own block. Each row that has one is read once.
Bytes read_own(const Block& block, const std::vector<Coordinates>& nodes, std::size_t node_bytes,
               const RowReader& read_row) {
  std::map<Index, std::vector<std::size_t>> by_row;
  for (std::size_t i = 0; i < nodes.size(); ++i) by_row[block.row_of(nodes[i])].push_back(i);
  Bytes values(nodes.size() * node_bytes, '\0');
  for (const auto& [row, places] : by_row) {
    const Bytes read = read_row({row * block.size()[0], block.size()[0]});
    for (const std::size_t i : places)
      read.copy(&values[i * node_bytes], node_bytes,
                (nodes[i][0] - block.origin()[0]) * node_bytes);
  }
  return values;
}

/// Asks the owner of each node for its values.
Bytes read_any(const Solver& solver, const std::vector<Coordinates>& nodes, std::size_t node_bytes,
               const RowReader& read_row) {
  const Ranks& ranks = solver.ranks();
  const Grid& grid = solver.checked().grid();
  std::vector<Bytes> messages(ranks.count());
  for (const Coordinates& node : nodes) {
    if (grid.wrap(node) != node) {
      throw InputError(fmt::format("the node {} lies outside the grid of {} nodes: count from 0",
                                   node_text(node, node[2] == 0 ? grid.dimension() : 3),
                                   size_text(grid.size(), grid.dimension())));
    }
    messages[solver.decomposition().owner(node)] += to_bytes(std::vector{node});
  }
  messages = ranks.all_to_all(messages);
  for (Bytes& message : messages)
    message = read_own(solver.block(), from_bytes<Coordinates>(message), node_bytes, read_row);
  messages = ranks.all_to_all(messages);

  std::vector<std::size_t> taken(messages.size());
  Bytes in_order;
  for (const Coordinates& node : nodes) {
    const int owner = solver.decomposition().owner(node);
    in_order.append(messages[owner], node_bytes * taken[owner]++, node_bytes);
  }
  return in_order;
}

/// The density reads as 0 at solid nodes only, even after a divergence.
std::vector<bool> fluid_mask(const Solver& solver) {
  std::vector<bool> is_fluid;
  std::vector<double> flow;
  for_each_slab(solver.block(), [&](NodeRange nodes) {
    download_flow(solver.engine(), solver.block().dimension(), 0, nodes, flow);
    for (Index n = 0; n < nodes.count; ++n) is_fluid.push_back(flow[n] != 0);
  });
  return is_fluid;
}

void require_own_block(const Block& block, const Fields& fields) {
  const auto nodes = static_cast<std::size_t>(block.layout().nodes());
  const auto fits = [&](const std::vector<double>& values) {
    return values.empty() || values.size() == nodes;
  };
  if (fields.origin == block.origin() && fields.size == block.size() &&
      fields.density.size() == nodes && fields.velocity.size() == nodes &&
      fits(fields.temperature) && fits(fields.pressure) && fits(fields.liquid_fraction)) {
    return;
  }
  throw InputError(fmt::format(
      "the fields are not those of this rank's {} nodes from {}: start from Simulation::fields(), "
      "and change only the values",
      size_text(block.size(), block.dimension()), node_text(block.origin(), block.dimension())));
}

}  // namespace

void set_state(Simulation& simulation, const Fields& fields) {
  Solver& solver = Solver::of(simulation);
  solver.ranks().together([&] {
    require_own_block(solver.block(), fields);
    const std::vector<bool> is_fluid = fluid_mask(solver);
    const auto state_of = [&](std::size_t i) {
      if (!is_fluid[i]) return NodeState{};
      const double temperature = fields.temperature.empty() ? 0 : fields.temperature[i];
      if (const auto& mixture = solver.checked().mixture()) {
        return mixture->completed({fields.density[i], fields.velocity[i], temperature,
                                   fields.pressure.empty() ? 0 : fields.pressure[i],
                                   fields.liquid_fraction.empty() ? -1 : fields.liquid_fraction[i]},
                                  solver.checked().fill_phase());
      }
      const auto& thermal = solver.checked().thermal();
      return NodeState{fields.density[i], fields.velocity[i],
                       temperature == 0 && thermal ? thermal->temperature() : temperature};
    };
    for (std::size_t i = 0; i < is_fluid.size(); ++i) {
      if (is_fluid[i]) require_usable_state(solver.checked(), fields.node(i), state_of(i), "new");
    }
    solver.ranks().check_errors();  // before any rank changes anything
    solver.start_from(
        [&](const Coordinates& node) { return state_of(fields.index(node[0], node[1], node[2])); });
  });
}

void set_step(Simulation& simulation, Index step) {
  Solver& solver = Solver::of(simulation);
  solver.ranks().together([&] {
    if (step < 0) throw InputError(fmt::format("the step is {}: give 0 or more", step));
    solver.require_healthy();
    require_agreement(solver.ranks(), {{"the step", fmt::to_string(step)}}, "give all the same");
    solver.renumber(step);
  });
}

std::vector<NodeState> states_at(const Simulation& simulation,
                                 const std::vector<Coordinates>& nodes) {
  const Solver& solver = Solver::of(simulation);
  return solver.ranks().together([&] {
    const auto read_row = [&](NodeRange row) { return to_bytes(states_of(solver, row)); };
    return from_bytes<NodeState>(read_any(solver, nodes, sizeof(NodeState), read_row));
  });
}

std::vector<Coordinates> lattice_velocities(const Simulation& simulation) {
  const int dimension = Solver::of(simulation).block().dimension();
  std::vector<Coordinates> velocities(direction_count(dimension));
  for (int i = 0; i < direction_count(dimension); ++i) velocities[i] = neighbour(dimension, {}, i);
  return velocities;
}

std::vector<double> populations_at(const Simulation& simulation,
                                   const std::vector<Coordinates>& nodes) {
  const Solver& solver = Solver::of(simulation);
  const std::size_t node_bytes = direction_count(solver.block().dimension()) * sizeof(double);
  std::vector<double> values;
  const auto read_row = [&](NodeRange row) {
    read_field(solver, field::populations, row, values);
    return to_bytes(values);
  };
  return solver.ranks().together(
      [&] { return from_bytes<double>(read_any(solver, nodes, node_bytes, read_row)); });
}

void set_populations(Simulation& simulation, const std::vector<double>& populations) {
  Solver& solver = Solver::of(simulation);
  const Block& block = solver.block();
  const Index directions = direction_count(block.dimension());
  const auto of_node = [&](Index number) { return populations.begin() + number * directions; };
  solver.ranks().together([&] {
    if (static_cast<Index>(populations.size()) != block.layout().nodes() * directions) {
      throw InputError(
          fmt::format("there are {} populations: give {} for each of this rank's {} nodes",
                      populations.size(), directions, block.layout().nodes()));
    }
    const std::vector<bool> is_fluid = fluid_mask(solver);
    // With heat each node keeps its temperature, which a divergence has lost.
    const std::vector<double> temperature =
        solver.checked().thermal() ? fields_of(solver).temperature : std::vector<double>{};
    for (Index n = 0; n < block.layout().nodes(); ++n) {
      if (!is_fluid[n]) continue;
      // Their sum is the density, or for two immiscible fluids a measure of the pressure.
      const double sum = std::accumulate(of_node(n), of_node(n + 1), 0.0);
      require_usable_state(solver.checked(), block.node_numbered(n),
                           {sum, {}, temperature.empty() ? 0 : temperature[n], sum, 0}, "new");
    }
    solver.ranks().check_errors();  // before any rank changes anything
    for_each_slab(solver.block(), [&](NodeRange nodes) {
      upload(solver.engine(), field::populations, nodes,
             {of_node(nodes.first), of_node(nodes.first + nodes.count)});
    });
    // After step 0 the populations are those of a run under way, with its walls at full speed.
    solver.resume_at(solver.step(), solver.is_at_start() && solver.step() == 0, false);
  });
}

void set_node_forces(Simulation& simulation, const std::vector<Vector>& force) {
  Solver& solver = Solver::of(simulation);
  const Block& block = solver.block();
  solver.ranks().together([&] {
    if (force.empty()) return solver.set_device_force({});
    if (static_cast<Index>(force.size()) != block.layout().nodes()) {
      throw InputError(fmt::format("there are {} forces: give one for each of this rank's {} nodes",
                                   force.size(), block.layout().nodes()));
    }
    solver.set_device_force([&] {
      std::vector<double> values;
      for_each_slab(solver.block(), [&](NodeRange nodes) {
        values.clear();
        for (Index n = nodes.first; n < nodes.first + nodes.count; ++n)
          values.insert(values.end(), force[n].begin(), force[n].begin() + block.dimension());
        upload(solver.engine(), field::force, nodes, values);
      });
    });
  });
}

}  // namespace meniscus
