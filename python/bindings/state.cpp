#include <meniscus/solver/detail/solver.hpp>

#include "bindings.hpp"
#include "convert/functions.hpp"

namespace meniscus::python {
namespace {

using detail::Solver;
using Nodes = std::vector<Py<Point>>;

std::vector<Coordinates> nodes_from(const Nodes& given) {
  std::vector<Coordinates> nodes;
  nodes.reserve(given.size());
  for (const Py<Point>& node : given) nodes.push_back(counts_from(node.object, "a node"));
  return nodes;
}

/// Each rank has an array of its own, so one that is refused must not leave the others waiting.
template <class Convert, class Use>
void with_own_array(const PySimulation& self, const Convert& convert, const Use& use) {
  self.with([&](Simulation& simulation) {
    const auto values = Solver::of(simulation).ranks().together([&] {
      const nb::gil_scoped_acquire acquired;
      return convert();
    });
    use(simulation, values);
  });
}

void bind_populations(nb::module_& module) {
  module.def(
      "lattice_velocities",
      [](const PySimulation& self) {
        std::vector<Size> velocities;
        for (const Coordinates& velocity : self.with(lattice_velocities))
          velocities.emplace_back(velocity.begin(), velocity.begin() + self.dimension());
        return velocities;
      },
      "simulation"_a, "Returns the lattice's 9 or 19 velocities, in the order of the populations.");
  module.def(
      "populations_at",
      [](const PySimulation& self, const Nodes& given) -> Py<Array> {
        const std::vector<Coordinates> nodes = nodes_from(given);
        return {array_of(
            self.with([&](const Simulation& own) { return populations_at(own, nodes); }),
            {static_cast<Index>(nodes.size())}, detail::direction_count(self.dimension()))};
      },
      "simulation"_a, "nodes"_a,
      "Returns the populations of nodes (x, y) or (x, y, z), indexed [node, direction].");
  module.def(
      "set_populations",
      [](const PySimulation& self, const Py<AnyArray>& populations) {
        Size size = self.block_size;
        size.insert(size.begin(), detail::direction_count(self.dimension()));
        with_own_array(
            self, [&] { return scalars_from(populations.object, size, "the populations"); },
            set_populations);
      },
      "simulation"_a, "populations"_a,
      "Replaces the populations of this rank's block, indexed [z, y, x, direction].");
}

void call_every(nb::pointer_and_handle<PySimulation> self, Index interval,
                const Py<Callback>& given) {
  if (PyCallable_Check(given.object.ptr()) == 0) refuse(given.object, "the callback", "a function");
  // Python owns the callback, so that it can collect one which refers to the simulation.
  self.h.attr("__dict__").attr("setdefault")("_callbacks", nb::list()).attr("append")(given.object);
  self.p->with([interval, callback = nb::handle(given.object)](Simulation& simulation) {
    Solver& solver = Solver::of(simulation);
    solver.ranks().together([&] {
      solver.callbacks().add(solver.ranks(), interval, [&simulation, callback] {
        Snapshot now(simulation);
        const nb::gil_scoped_acquire acquired;
        callback(std::move(now).to_python());
      });
    });
  });
}

Py<SteadyState> find_steady_state(const PySimulation& self, double tolerance, Index max_steps,
                                  Index interval, bool accelerate, int history, Index warm_up,
                                  const Py<Callback>& on_interval) {
  Interruption interruption;
  const auto goes_on = [&](const SteadyState& state) {
    if (interruption.is_pending()) return false;
    const nb::gil_scoped_acquire acquired;
    if (on_interval.object.is_none()) return true;
    const nb::object answer = on_interval.object(record_of(state));
    return answer.is_none() || static_cast<bool>(nb::bool_(answer));
  };
  SteadyState state;
  run_until(interruption, [&] {
    state = run_to_steady_state(
        self.get(), {tolerance, max_steps, interval, accelerate, history, warm_up, goes_on});
  });
  interruption.raise_if_pending();
  return {record_of(state)};
}

}  // namespace

nb::object record_of(const SteadyState& state) {
  return from_package("SteadyState")(state.converged, state.steps, state.residual);
}

void bind_state(nb::module_& module) {
  module.def(
      "set_state",
      [](const PySimulation& self, const Py<Fields>& given) {
        const auto convert = [&] {
          Fields fields = fields_from(given.object, self.block_size, self.units, "the fields");
          fields.origin = self.block_origin;
          return fields;
        };
        with_own_array(self, convert, set_state);
      },
      "simulation"_a, "fields"_a,
      "Replaces the density, the velocity and the temperature of this rank's block.\n\n"
      "The populations are put at equilibrium. This also revives a run that has diverged.");
  module.def(
      "set_step",
      [](const PySimulation& self, Index step) {
        self.with([&](Simulation& own) { set_step(own, step); });
      },
      "simulation"_a, "step"_a, "Renumbers the present step, which does not change the flow.");
  module.def(
      "states_at",
      [](const PySimulation& self, const Nodes& given) {
        const std::vector<Coordinates> nodes = nodes_from(given);
        std::vector<Py<NodeState>> states;
        for (const NodeState& state :
             self.with([&](const Simulation& own) { return states_at(own, nodes); }))
          states.push_back({object_of(state)});
        return states;
      },
      "simulation"_a, "nodes"_a,
      "Returns the state of nodes (x, y) or (x, y, z), whichever rank has them.");
  module.def(
      "set_force_field",
      [](const PySimulation& self, const Py<AnyArray>& force) {
        const auto convert = [&] {
          return force.object.is_none() ? std::vector<Vector>{}
                                        : vectors_from(force.object, self.block_size, "the force");
        };
        with_own_array(self, convert, set_node_forces);
      },
      "simulation"_a, "force"_a.none(),
      "Adds a force density to each node of this rank's block, indexed [z, y, x, axis].\n\n"
      "It acts until it is set again, and checkpoints hold it. None removes it.");
  module.def(
      "call_every", &call_every, "simulation"_a, "interval"_a, "callback"_a,
      "Calls a function with the `Fields` after each step that is a multiple of `interval`.\n\n"
      "The function may read or change the simulation, but not advance it.");
  const SteadyStateOptions usual;
  module.def(
      "run_to_steady_state", &find_steady_state, "simulation"_a, nb::kw_only(),
      "tolerance"_a = usual.tolerance, "max_steps"_a = usual.max_steps,
      "interval"_a = usual.interval, "accelerate"_a = usual.accelerate, "history"_a = usual.history,
      "warm_up"_a = usual.warm_up, "on_interval"_a = nb::none(),
      "Advances until the residual is within `tolerance`. Check `converged` of the result.\n\n"
      "After `warm_up` steps, Anderson acceleration extrapolates from the last `history`\n"
      "intervals. `on_interval` is given each `SteadyState`, and stops the search with False.");
  bind_populations(module);
}

}  // namespace meniscus::python
