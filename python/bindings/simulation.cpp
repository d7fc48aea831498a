#include <algorithm>
#include <meniscus/solver/detail/solver.hpp>

#include "bindings.hpp"
#include "convert/records.hpp"

namespace meniscus::python {
namespace {

using detail::Solver;

Size along_axes(const Coordinates& values, int dimension) {
  return {values.begin(), values.begin() + dimension};
}

void construct(nb::pointer_and_handle<PySimulation> self, const Py<ProblemOrCase>& given,
               const Py<Execution>& given_execution, const Py<Distribution>& given_distribution,
               const Py<Communicator>& communicator) {
  if (nb::isinstance<nb::dict>(given.object) || nb::isinstance<nb::str>(given.object))
    refuse(given.object, "the problem", "meniscus.read_case(...) of it");
  const bool is_case = nb::isinstance(given.object, from_package("Case"));
  const Problem problem = problem_from(is_case ? given.object.attr("problem") : given.object);
  const Execution execution =
      execution_from(is_case && given_execution.object.is_none() ? given.object.attr("execution")
                                                                 : given_execution.object);
  const Distribution distribution =
      distribution_from(given_distribution.object, communicator.object);
  start_backend();
  PySimulation made = run([&] {
    const auto simulation = std::make_shared<Simulation>(problem, execution, distribution);
    return PySimulation(*simulation, Resident(simulation));
  });
  made.pass_on_warnings();
  new (self.p) PySimulation(std::move(made));
  self.h.attr("_communicator") = communicator.object;  // which must outlive the simulation
}

/// Goes in batches, between which all ranks may stop, and other threads may have a turn.
void advance(PySimulation& self, Index steps) {
  constexpr Index updates_of_batch = 10'000'000;
  Interruption interruption;
  bool is_stopped = false;
  do {
    run_until(interruption, [&] {
      const Solver& solver = Solver::of(self.get());
      const Index updates = solver.fluid_nodes() / solver.ranks().count() + 1000;
      // An even number keeps the steps in pairs.
      const Index batch = std::min(steps, 2 * std::max<Index>(1, updates_of_batch / updates / 2));
      is_stopped = solver.ranks().any(interruption.is_pending());
      if (!is_stopped) self.get().advance(batch);
      steps -= batch;
    });
  } while (steps > 0 && !is_stopped);
  interruption.raise_if_pending();
  if (is_stopped) {
    PyErr_SetString(PyExc_KeyboardInterrupt, "another rank was interrupted");
    throw nb::python_error();
  }
  self.pass_on_warnings();
}

void bind_queries(nb::class_<PySimulation>& simulation) {
  using Self = const PySimulation&;
  simulation
      .def(
          "step", [](Self self) { return self.with(std::mem_fn(&Simulation::step)); },
          "Returns the number of steps taken so far.")
      .def(
          "time",
          [](Self self) {
            return static_cast<double>(self.with(std::mem_fn(&Simulation::step))) *
                   unit_of(Quantity::time, self.units);
          },
          "Returns the time in seconds, or in steps if the problem has no units.")
      .def(
          "fields",
          [](Self self) -> Py<Fields> {
            return {self.with([](const Simulation& own) { return Snapshot(own); }).to_python()};
          },
          "Returns a copy of the flow in this rank's block, in lattice units; see `Fields.in_si`.")
      .def(
          "fluid_nodes", [](Self self) { return self.with(std::mem_fn(&Simulation::fluid_nodes)); },
          "Returns the number of fluid nodes in the whole grid.")
      .def(
          "problem",
          [](Self self) -> Py<Problem> {
            return {record_of(self.with(std::mem_fn(&Simulation::problem)))};
          },
          "Returns a copy of the problem, with the latest forces and sides.")
      .def(
          "properties",
          [](Self self) -> Py<Properties> {
            return {record_of(self.with(std::mem_fn(&Simulation::properties)))};
          },
          "Returns what follows from the fluid and the scheme.")
      .def(
          "execution",
          [](Self self) -> Py<Execution> {
            return {record_of(self.with(std::mem_fn(&Simulation::execution)))};
          },
          "Returns the precision, and the schedule and the storage that are in use.")
      .def(
          "warnings", [](Self self) { return self.with(std::mem_fn(&Simulation::warnings)); },
          "Returns what may spoil the run or its accuracy. Each warning says how to avoid it.");
}

}  // namespace

PySimulation::PySimulation(Simulation& simulation, Resident owner)
    : size(simulation.problem().domain.size),
      block_size(along_axes(Solver::of(simulation).block().size(), dimension())),
      block_origin(Solver::of(simulation).block().origin()),
      units(simulation.problem().units),
      simulation_(&simulation),
      owner_(std::move(owner)) {}

Simulation& PySimulation::get() const {
  if (simulation_ != nullptr) return *simulation_;
  throw InputError(
      "this simulation has ended with its run_case: read the results with meniscus.load");
}

void PySimulation::pass_on_warnings() {
  const std::vector<std::string> fresh = with([&](const Simulation& simulation) {
    // The warnings about the problem take long to find, and are asked for only once.
    const Solver& solver = Solver::of(simulation);
    std::vector<std::string> all(solver.added_warnings().begin(), solver.added_warnings().end());
    if (std::exchange(is_new_, false))
      all = solver.ranks().together([&] { return simulation.warnings(); });
    const auto is_known = [&](const std::string& text) { return !warned_.insert(text).second; };
    all.erase(std::remove_if(all.begin(), all.end(), is_known), all.end());
    return solver.ranks().is_first() ? all : std::vector<std::string>{};
  });
  if (!fresh.empty()) warn(fresh);
}

Snapshot::Snapshot(const Simulation& simulation)
    : step(simulation.step()), units(simulation.problem().units) {
  const auto dimension = static_cast<int>(simulation.problem().domain.size.size());
  Fields fields = simulation.fields();
  origin = along_axes(fields.origin, dimension);
  size = along_axes(fields.size, dimension);
  density = std::move(fields.density);
  temperature = std::move(fields.temperature);
  velocity.reserve(density.size() * dimension);
  pressure = std::move(fields.pressure);
  liquid_fraction = std::move(fields.liquid_fraction);
  for (std::size_t n = 0; n < density.size(); ++n) {
    velocity.insert(velocity.end(), fields.velocity[n].begin(),
                    fields.velocity[n].begin() + dimension);
  }
}

nb::object Snapshot::to_python() && {
  return from_package("Fields")(
      array_of(std::move(density), size),
      array_of(std::move(velocity), size, static_cast<Index>(size.size())),
      temperature.empty() ? nb::none() : array_of(std::move(temperature), size),
      "pressure"_a = array_of(std::move(pressure), size),
      "liquid_fraction"_a = array_of(std::move(liquid_fraction), size),
      "origin"_a = nb::tuple(nb::cast(origin)), "step"_a = step, "units"_a = record_of(units));
}

void bind_simulation(nb::module_& module) {
  nb::class_<PySimulation> simulation(
      module, "Simulation", nb::dynamic_attr(), nb::is_weak_referenceable(),
      "A problem that is being solved, in lattice units.\n\n"
      "If ranks share it, all must make the same calls, apart from `fields`.");
  simulation
      .def(
          "__init__", &construct, "problem"_a, "execution"_a = nb::none(),
          "distribution"_a = nb::none(), nb::kw_only(), "communicator"_a = nb::none(),
          "Checks a problem, or that of a case, and sets up its initial state.\n\n"
          "The problem is copied, so later changes to it have no effect. `communicator` is one of\n"
          "mpi4py. Raises InputError if the problem cannot be run.")
      .def("advance", &advance, "steps"_a = 1,
           "Takes time steps, without the GIL.\n\n"
           "Ctrl-C stops it after a whole step, and the simulation can go on from there. Raises\n"
           "RunError if the run diverges.")
      .def(
          "set_force",
          [](const PySimulation& self, const Py<Force>& given) {
            const Force force = force_from(given.object, self.size);
            self.with([&](Simulation& own) { own.set_force(force); });
          },
          "force"_a, "Replaces the external forces from the next step on.")
      .def(
          "set_side",
          [](const PySimulation& self, std::size_t index, const Py<Side>& given) {
            const Side side = side_from(given.object, self.size);
            self.with([&](Simulation& own) { own.set_side(index, side); });
          },
          "index"_a, "side"_a,
          "Replaces the side with this index in `Problem.sides`, from the next step on.");
  bind_queries(simulation);
}

}  // namespace meniscus::python
