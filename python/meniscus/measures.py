"""What the functions of Meniscus return. All values are in lattice units; see `unit_of`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .parameters import Fluid, Scheme

Vector = tuple[float, ...]


@dataclass(frozen=True)
class BuildInfo:
    """What this copy was built from. `threads` is 0 until Kokkos has started."""

    version: str
    commit: str
    backend: str
    kokkos_version: str
    mpi_library: str
    threads: int


@dataclass(frozen=True)
class NodeState:
    """The flow at one node. A reduced temperature of 0 stands for none, or for the default.

    Only the immiscible model starts from the `pressure` and the `liquid_fraction`. A negative
    fraction follows from the density.
    """

    density: float
    velocity: Sequence[float] = (0.0, 0.0, 0.0)
    temperature: float = 0.0
    pressure: float = 0.0
    liquid_fraction: float = -1.0


@dataclass(frozen=True)
class Statistics:
    """Totals and extremes over the fluid.

    A node is liquid if more than half of it is. The internal `energy` and the
    reduced temperatures are 0 without heat.
    """

    mass: float
    density_min: float
    density_max: float
    max_speed: float
    kinetic_energy: float
    momentum: Vector
    liquid_nodes: int
    energy: float
    temperature_min: float
    temperature_max: float
    liquid_volume: float
    gas_volume: float


@dataclass(frozen=True)
class Drop:
    """The liquid, taken as one body.

    It turns counter-clockwise about z. `spread` is the variance of its mass along each axis.
    """

    mass: float
    mean_density: float
    center: Vector
    velocity: Vector
    angular_velocity: float
    spread: Vector


@dataclass(frozen=True)
class Sphere:
    """A sphere, or a circle in two dimensions."""

    center: Vector
    radius: float


@dataclass(frozen=True)
class SideFlow:
    """The mass that has entered through an open side, in the last step and in all."""

    name: str
    mass_flux: float
    mass_in: float


@dataclass(frozen=True)
class HeatFlow:
    """The energy that has entered from a side or a solid, in the last step and in all."""

    name: str
    heat_flow: float
    heat_in: float


@dataclass(frozen=True)
class SolidLoad:
    """What the fluid exerts on the solids of one name. The torque has three components."""

    name: str
    force: Vector
    torque: Vector


@dataclass(frozen=True)
class WallLinks:
    """The links that end in a solid, those that are interpolated, and those that thin walls close.

    A closed link leads from a node to the next along an axis. Its number is three times that
    node's, where x varies fastest, plus the axis.
    """

    count: int
    interpolated: int
    closed: list[int]


@dataclass(frozen=True)
class SteadyState:
    """How far a search has come. The residual is the relative change of the state in a step."""

    converged: bool
    steps: int
    residual: float


@dataclass(frozen=True)
class Coexistence:
    """A gas and a liquid that are in equilibrium across a flat interface."""

    gas_density: float
    liquid_density: float
    pressure: float


@dataclass(frozen=True)
class TwoPhaseProperties:
    """The properties of a fluid below its critical point.

    A simulation has the phases of `lattice`. Those of `maxwell` follow from thermodynamics, and
    those of `continuum` from the scheme in the limit of a wide interface.
    """

    maxwell: Coexistence
    continuum: Coexistence | None
    lattice: Coexistence
    surface_tension: float
    interface_width: float
    vapour_sound_speed: float
    latent_heat: float | None


@dataclass(frozen=True)
class Properties:
    """What follows from a fluid and a scheme, which are given here with their defaults filled in.

    `viscosity` is the liquid's kinematic one. The two functions take a density. `parameters` has
    the tables "fluid" and "scheme" of a summary.
    """

    fluid: Fluid
    scheme: Scheme
    critical_temperature: float
    critical_density: float
    viscosity: float
    two_phase: TwoPhaseProperties | None
    pressure: Callable[[float], float]
    viscosity_at: Callable[[float], float]
    parameters: dict[str, Any]


@dataclass(frozen=True)
class HeatProperties:
    """The thermal properties of a fluid. Temperatures are reduced.

    `density` takes a phase, a pressure and a temperature. The other functions take a density and a
    temperature.
    """

    liquid_conductivity: float
    gas_conductivity: float
    pressure: Callable[[float, float], float]
    enthalpy: Callable[[float, float], float]
    density: Callable[[str, float, float], float | None]
    heat_capacity: Callable[[float, float], float]


@dataclass(frozen=True)
class FlowNumbers:
    """The dimensionless numbers of a case, and the length and the speed that they refer to."""

    length: float
    speed: float
    reynolds: float
    mach: float
    weber: float | None
    capillary: float | None
    ohnesorge: float | None
    bond: float | None


@dataclass(frozen=True)
class CaseCheck:
    """What is known of a case before it is run."""

    properties: Properties
    fluid_nodes: int
    memory_bytes: float
    warnings: list[str]
    parameters: dict[str, Any]
    suggestions: list[str]
    numbers: FlowNumbers
    field_files: int
    field_bytes: float


@dataclass(frozen=True)
class RunProgress:
    """How far a run has come. Only a search for a steady state has a residual."""

    first_step: int
    step: int
    last_step: int
    fluid_nodes: int
    residual: float | None


@dataclass(frozen=True)
class RunResult:
    """How a run ended. `load` takes this in place of the folder."""

    stopped_early: bool
    step: int
    warnings: list[str]
    folder: Path

    def __fspath__(self) -> str:
        return str(self.folder)
