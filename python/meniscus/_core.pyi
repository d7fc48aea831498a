# tools/write_python_api.py writes this file. Do not edit it.
"""
The compiled part of Meniscus. Use its names through the package `meniscus`.
"""

from collections.abc import Callable, Sequence
import os
import pathlib
from typing import Any

import numpy
import numpy.typing

import meniscus


def start(threads: int | None = None, arguments: Sequence[str] = ()) -> None:
    """
    Starts Kokkos with a number of threads, or with flags of its own.

    The first simulation does this by itself, with all cores or OMP_NUM_THREADS of them.
    """

def build_info() -> meniscus.measures.BuildInfo:
    """Describes this build: its version, its back end and its MPI."""

VERSION: str = '0.2.0'

def from_si(problem: meniscus.parameters.Problem, stated: meniscus.parameters.StatedUnits, needs_fluid: bool) -> meniscus.parameters.Problem: ...

def steps_in(seconds: float, units: meniscus.parameters.Units | None) -> int:
    """
    Returns the whole number of steps that is nearest to a time, with a problem's `units`.
    """

def unit_of(quantity: str, units: meniscus.parameters.Units | None, dimension: int = 3) -> float:
    """
    Returns the lattice unit of a quantity, such as "pressure", in SI, or 1 without units.

    Totals, such as "mass" and "force", are per metre of depth if `dimension` is 2.
    """

def symbol_of(quantity: str, dimension: int = 3) -> str:
    """Returns the symbol of a quantity's SI unit, such as "m/s"."""

class NativeFunction:
    """A function of the position that was made from a case."""

    def __call__(self, position: Sequence[float]) -> object:
        """Returns the value at a position."""

    def __deepcopy__(self, memo: object) -> NativeFunction: ...

class Shape:
    """A region of space, described by its signed distance in nodes."""

    def __init__(self, distance: Callable[..., Any], repeats: bool = False, inverted: bool = False) -> None:
        """
        Makes a shape from a function of the position (x, y, z), which is negative inside.

        It is called for every node. With `repeats` the shape continues across periodic
        boundaries, and with `inverted` it is the outside.
        """

    def distance(self, position: Sequence[float]) -> float:
        """Returns the distance to the surface, which is negative inside."""

    @property
    def repeats(self) -> bool:
        """Whether the shape has periodic images."""

    @property
    def inverted(self) -> bool:
        """Whether this is the outside of another shape."""

    def __deepcopy__(self, memo: object) -> Shape: ...

def ball(center: Sequence[float], radius: float) -> Shape:
    """Makes a disc or a sphere."""

def ellipsoid(center: Sequence[float], radii: Sequence[float]) -> Shape:
    """
    Makes an ellipse or an ellipsoid with these semi-axes along x, y and z.
    """

def box(min: Sequence[float], max: Sequence[float]) -> Shape:
    """Makes a rectangle or a box from its lowest and highest corner."""

def half_space(point: Sequence[float], normal: Sequence[float]) -> Shape:
    """Makes the region on one side of a plane. The normal points out of it."""

def cylinder(center: Sequence[float], axis: Sequence[float], radius: float) -> Shape:
    """Makes an endless cylinder through `center`, along `axis`."""

def repeated(shape: Shape | numpy.typing.NDArray[numpy.bool_], count: Sequence[int], step: Sequence[float]) -> Shape:
    """
    Makes `count` copies of a shape along each axis, each `step` from the last.
    """

def outside_of(shape: Shape | numpy.typing.NDArray[numpy.bool_]) -> Shape:
    """Makes the complement of a shape."""

def mask(inside: numpy.typing.ArrayLike) -> Shape:
    """
    Makes a shape from booleans, indexed [y, x] or [z, y, x], with one for each node.
    """

def read_mask(path: str | os.PathLike[str], size: Sequence[int] | None = None, **options: Any) -> Shape:
    """
    Reads an image, a volume or a folder of slices as a shape, by default its dark pixels.

    In a Boolean array the default is True. `size` is that of the domain. The options are the
    members of `MaskOptions`.
    """

def mask_size(path: str | os.PathLike[str], **options: Any) -> list[int]:
    """
    Returns the size of the domain that an image fills, with the options of `read_mask`.
    """

def read_mesh(path: str | os.PathLike[str], scale: float = 1.0, offset: Sequence[float] = (0, 0, 0), rotation: Sequence[float] = (0, 0, 0)) -> Shape:
    """
    Reads an STL surface as a shape. Its point p is turned by `rotation`, in degrees about x, then y, then z, and then lies at the node scale * p + offset.
    """

def smoothed(mask: Shape | numpy.typing.NDArray[numpy.bool_], domain: meniscus.parameters.Domain) -> Shape:
    """
    Replaces the steps of a mask by a smooth wall, on which contact lines slide.
    """

def smoothed_together(masks: Sequence[Shape | numpy.typing.NDArray[numpy.bool_]], domain: meniscus.parameters.Domain) -> list[Shape]:
    """
    Smooths several masks as one body. Use all the results as solids, in their order.
    """

def smoothed_fluid(mask: Shape | numpy.typing.NDArray[numpy.bool_], domain: meniscus.parameters.Domain, solids: Sequence[meniscus.parameters.Solid]) -> Shape:
    """
    Gives the mask of a liquid or a gas a true interface. A `Region` does this by itself.
    """

class Simulation:
    """
    A problem that is being solved, in lattice units.

    If ranks share it, all must make the same calls, apart from `fields`.
    """

    def __init__(self, problem: meniscus.parameters.Problem | meniscus.parameters.Case, execution: meniscus.parameters.Execution | None = None, distribution: meniscus.options.Distribution | None = None, *, communicator: Any | None = None) -> None:
        """
        Checks a problem, or that of a case, and sets up its initial state.

        The problem is copied, so later changes to it have no effect. `communicator` is one of
        mpi4py. Raises InputError if the problem cannot be run.
        """

    def advance(self, steps: int = 1) -> None:
        """
        Takes time steps, without the GIL.

        Ctrl-C stops it after a whole step, and the simulation can go on from there. Raises
        RunError if the run diverges.
        """

    def set_force(self, force: meniscus.parameters.Force) -> None:
        """Replaces the external forces from the next step on."""

    def set_side(self, index: int, side: meniscus.parameters.Side) -> None:
        """
        Replaces the side with this index in `Problem.sides`, from the next step on.
        """

    def step(self) -> int:
        """Returns the number of steps taken so far."""

    def time(self) -> float:
        """Returns the time in seconds, or in steps if the problem has no units."""

    def fields(self) -> meniscus.fields.Fields:
        """
        Returns a copy of the flow in this rank's block, in lattice units; see `Fields.in_si`.
        """

    def fluid_nodes(self) -> int:
        """Returns the number of fluid nodes in the whole grid."""

    def problem(self) -> meniscus.parameters.Problem:
        """Returns a copy of the problem, with the latest forces and sides."""

    def properties(self) -> meniscus.measures.Properties:
        """Returns what follows from the fluid and the scheme."""

    def execution(self) -> meniscus.parameters.Execution:
        """
        Returns the precision, and the schedule and the storage that are in use.
        """

    def warnings(self) -> list[str]:
        """
        Returns what may spoil the run or its accuracy. Each warning says how to avoid it.
        """

def set_state(simulation: Simulation, fields: meniscus.fields.Fields) -> None:
    """
    Replaces the density, the velocity and the temperature of this rank's block.

    The populations are put at equilibrium. This also revives a run that has diverged.
    """

def set_step(simulation: Simulation, step: int) -> None:
    """Renumbers the present step, which does not change the flow."""

def states_at(simulation: Simulation, nodes: Sequence[Sequence[float]]) -> list[meniscus.measures.NodeState]:
    """
    Returns the state of nodes (x, y) or (x, y, z), whichever rank has them.
    """

def set_force_field(simulation: Simulation, force: numpy.typing.ArrayLike | None) -> None:
    """
    Adds a force density to each node of this rank's block, indexed [z, y, x, axis].

    It acts until it is set again, and checkpoints hold it. None removes it.
    """

def call_every(simulation: Simulation, interval: int, callback: Callable[..., Any]) -> None:
    """
    Calls a function with the `Fields` after each step that is a multiple of `interval`.

    The function may read or change the simulation, but not advance it.
    """

def run_to_steady_state(simulation: Simulation, *, tolerance: float = 1e-11, max_steps: int = 10000000, interval: int = 2000, accelerate: bool = True, history: int = 20, warm_up: int = 20000, on_interval: Callable[..., Any] | None = None) -> meniscus.measures.SteadyState:
    """
    Advances until the residual is within `tolerance`. Check `converged` of the result.

    After `warm_up` steps, Anderson acceleration extrapolates from the last `history`
    intervals. `on_interval` is given each `SteadyState`, and stops the search with False.
    """

def lattice_velocities(simulation: Simulation) -> list[list[int]]:
    """
    Returns the lattice's 9 or 19 velocities, in the order of the populations.
    """

def populations_at(simulation: Simulation, nodes: Sequence[Sequence[float]]) -> numpy.typing.NDArray[numpy.float64]:
    """
    Returns the populations of nodes (x, y) or (x, y, z), indexed [node, direction].
    """

def set_populations(simulation: Simulation, populations: numpy.typing.ArrayLike) -> None:
    """
    Replaces the populations of this rank's block, indexed [z, y, x, direction].
    """

def statistics(simulation: Simulation) -> meniscus.measures.Statistics:
    """Returns totals and extremes over the fluid nodes of all ranks."""

def measure_drop(simulation: Simulation) -> meniscus.measures.Drop:
    """Measures the liquid as one body. Raises RunError if none is left."""

def density_near(simulation: Simulation, point: Sequence[float]) -> float:
    """Returns the density of the node that is nearest to a point."""

def fit_sphere(simulation: Simulation, counts: Callable[..., Any] | None = None) -> meniscus.measures.Sphere:
    """
    Fits a circle or a sphere to those points of the liquid's surface for which `counts` holds.
    """

def side_flows(simulation: Simulation) -> list[meniscus.measures.SideFlow]:
    """Returns the mass that has entered through each open side."""

def solid_loads(simulation: Simulation) -> list[meniscus.measures.SolidLoad]:
    """
    Returns the force and the torque on each named solid and wall, in the last step.
    """

def wall_links(simulation: Simulation) -> meniscus.measures.WallLinks:
    """Returns how the walls meet the links of the lattice."""

def heat_flows(simulation: Simulation) -> list[meniscus.measures.HeatFlow]:
    """Returns the energy that has entered from each side and named solid."""

def derive_properties(fluid: meniscus.parameters.Fluid, scheme: meniscus.parameters.Scheme | None = None) -> meniscus.measures.Properties:
    """
    Returns a fluid's densities, surface tension and defaults, without a simulation.
    """

def maxwell_coexistence(fluid: meniscus.parameters.Fluid) -> meniscus.measures.Coexistence:
    """Returns the two phases of the Maxwell construction."""

def continuum_coexistence(fluid: meniscus.parameters.Fluid, epsilon: float) -> meniscus.measures.Coexistence | None:
    """
    Returns the two phases of the scheme's continuum limit, if there are any.
    """

def heat_properties(problem: meniscus.parameters.Problem) -> meniscus.measures.HeatProperties:
    """
    Returns the conductivities and the thermal equation of state of a problem with heat.
    """

def write_fields(simulation: Simulation, path: str | os.PathLike[str], *, compress: bool = False, single_precision: bool = False) -> None:
    """
    Writes a field file, which ParaView opens. It is in SI if the problem has units.
    """

def write_checkpoint(simulation: Simulation, path: str | os.PathLike[str], notes: str = '') -> None:
    """Saves the whole state, with any text as its notes."""

def read_checkpoint(simulation: Simulation, path: str | os.PathLike[str]) -> None:
    """Restores the state and the step from a checkpoint of the same problem."""

def checkpoint_notes(path: str | os.PathLike[str]) -> str:
    """Returns the notes of a checkpoint."""

def parameters_as_json(simulation: Simulation) -> str:
    """
    Returns every parameter of a simulation, with the defaults, as a JSON object.
    """

def summary_as_json(program: str, ranks: int, results: str, warnings: Sequence[str]) -> str:
    """
    Returns the text of a summary.json with the members of the JSON object `results`.
    """

def read_case(source: object, settings: Sequence[str], communicator: Any | None, checkpoint: str | os.PathLike[str] | None, needs_fluid: bool, is_for_curve: bool, planned_force: object | None = None) -> meniscus.parameters.Case: ...

def check_case(case: meniscus.parameters.Case, distribution: meniscus.options.Distribution | None, communicator: Any | None) -> meniscus.measures.CaseCheck: ...

def run_case(case: meniscus.parameters.Case, folder: str | os.PathLike[str], overwrite: bool, resume: bool, distribution: meniscus.options.Distribution | None, communicator: Any | None, on_start: Callable[..., Any] | None, on_progress: Callable[..., Any] | None, should_stop: Callable[..., Any] | None, on_warning: Callable[..., Any] | None) -> meniscus.measures.RunResult: ...

class ResultFolder:
    """The folder into which a `Recorder` writes."""

    def __init__(self, path: str | os.PathLike[str], *, overwrite: bool = False, resume: bool = False, communicator: Any | None = None, inputs: Sequence[str | os.PathLike[str]] = []) -> None:
        """
        Refuses a folder that holds results, unless they are to be overwritten or resumed.

        No other process can run there while this object lives. `inputs` are files that must not be
        lost.
        """

    @staticmethod
    def holds_results(path: str | os.PathLike[str]) -> bool:
        """Returns whether a folder has any file that a run writes."""

    def path(self) -> pathlib.Path:
        """Returns the folder's path."""

    def file(self, name: str) -> pathlib.Path:
        """
        Prepares the folder, and returns the path of a file that is about to be written.
        """

    def write_text(self, name: str, text: str) -> None:
        """Writes a text file on rank 0. It appears whole or not at all."""

    def write_summary(self, outcome: str, results: dict[str, Any], *, program: str = 'python', warnings: Sequence[str] = []) -> None:
        """
        Writes summary.json on rank 0, with an outcome such as "running" or "done".
        """

    def is_running(self) -> bool:
        """Returns whether the last summary that this run wrote says "running"."""

    def write_failure(self, error: str, *, program: str = 'python', warnings: Sequence[str] = []) -> None:
        """
        Turns a summary that says "running" into one that says "failed", with its results.
        """

    def notes_to_resume(self, program: str) -> dict[str, Any]:
        """
        Returns the notes that this program's recorder has put into the checkpoint.
        """

class Recorder:
    """
    Advances a simulation, and writes its history, field files and checkpoints.
    """

    def __init__(self, simulation: Simulation, folder: ResultFolder, *, program: str = 'python', plan: meniscus.parameters.OutputPlan | None = None, history: Callable[..., Any] | None = None, notes: Callable[..., Any] | None = None, on_progress: Callable[..., Any] | None = None, should_stop: Callable[..., Any] | None = None, on_warning: Callable[..., Any] | None = None) -> None:
        """
        Writes nothing yet.

        `history` returns a dictionary with the columns of history.csv, and `notes` one to keep
        in each checkpoint. The last three arguments are those of `run_case`.
        """

    def begin(self, resumed: bool = False) -> None:
        """
        Writes the outputs that are due. Call it once, after any `read_checkpoint`.
        """

    def run_to(self, last_step: int) -> bool:
        """
        Advances, and writes each output as it falls due. Returns False if it was stopped.
        """

    def run_to_steady(self, last_step: int, *, tolerance: float = 1e-11, interval: int = 2000, accelerate: bool = True, history: int = 20, warm_up: int = 20000) -> meniscus.measures.SteadyState | None:
        """
        Does the same with `run_to_steady_state`. Returns None if it was stopped.
        """

    def write_checkpoint(self) -> None:
        """Writes a checkpoint of the present step."""

    def write_outputs(self) -> None:
        """Writes the history and the fields of the present step."""

    def finish(self) -> None:
        """Writes the checkpoint, the history and the fields of the present step."""

    def mlups(self) -> float:
        """Returns the millions of fluid nodes that were updated in a second."""

def permeability(case: meniscus.parameters.Case, options: dict[str, Any]) -> tuple[str, bool, list[str]]: ...

def capillary_pressure(case: meniscus.parameters.Case, options: dict[str, Any]) -> tuple[str, bool, list[str]]: ...

def relative_permeability(case: meniscus.parameters.Case, options: dict[str, Any]) -> tuple[str, bool, list[str]]: ...

def connected_regions(simulation: Simulation, phase: str) -> list[list[int]]:
    """
    Returns the nodes of each drop of "liquid" or bubble of "gas" in the whole grid.

    A node is given by its number, which is its place in a flattened array of the grid.
    """

def describe_case_keys() -> dict[str, list[Any]]:
    """Returns what the manual says of each key of a case file, by its table."""

def describe_parameters() -> dict[str, list[Any]]:
    """
    Returns the key, type, words, default and meaning of each parameter, by its class.
    """
