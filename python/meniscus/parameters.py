# tools/write_python_api.py writes this file. Do not edit it.
"""The parameters of a problem and of a case, in lattice units.

They have the names of the keys of a case file. None stands for a default that depends on the rest.
Nothing is checked before a function is given them.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ._core import Shape
    from .fields import Fields
    from .options import Isotherm

OfPosition = Callable[[tuple[float, float, float]], Any]


@dataclass(slots=True)
class Domain:
    """The grid, and the walls of the sides that are neither periodic nor listed.

    Attributes:
        size: The nodes along x and y, or along x, y and z for three dimensions.
        periodic: Whether each axis is periodic. One flag can stand for all.
        shift: With [0, s], what leaves at the top re-enters s nodes further along x. A third entry
            does the same for z.
        contact_angle: The wall's angle through the liquid, from 10 to 170 degrees. The default is
            90.
        wall_density: The wall's constant virtual density.
        reduced_temperature: With heat, the temperature of the boundary.
        heat_flux: With heat, what the wall gives the fluid per area and time.
        wall_velocity: The wall's tangential velocity: a vector, or a function of the position.
    """

    size: Sequence[int] = ()
    _: KW_ONLY
    periodic: Sequence[bool] | bool = (True, True, True)
    shift: Sequence[int] = (0, 0, 0)
    contact_angle: float | None = None
    wall_density: float | None = None
    reduced_temperature: float | None = None
    heat_flux: float | None = None
    wall_velocity: OfPosition | NDArray[Any] | Sequence[float] | None = None


@dataclass(slots=True)
class Fluid:
    """The model, and the properties of its fluid or its two fluids.

    Attributes:
        model: The model. By default it is immiscible in SI, unless the case asks for phase change.
        eos: The equation of state.
        reduced_temperature: The temperature over the critical one. Two phases coexist below 1.
        temperature: The temperature in lattice units.
        tau: The relaxation time, above 0.5. The kinematic viscosity is (tau - 0.5)/3.
        gas_tau: The relaxation time of the gas, if that is not tau.
        a: The attraction of the equation of state.
        b: The covolume of the equation of state.
        gas_constant: The gas constant R.
        acentric_factor: That of Peng-Robinson and Soave. The default is water's.
        scale: The factor on the pressure.
        interface_width: The width of an interface in nodes, which sets the pseudopotential model's
            scale.
        surface_tension: The surface tension, which sets the pseudopotential model's k1.
        liquid_density: The density of the first immiscible fluid. By default it is the other's, or
            1.
        gas_density: The density of the second, which may be the denser.
        isotherm: The pressure of a custom fluid.
    """

    _: KW_ONLY
    model: Literal['pseudopotential', 'immiscible'] | None = None
    eos: Literal['van-der-waals', 'carnahan-starling', 'peng-robinson', 'redlich-kwong', 'redlich-kwong-soave', 'shan-chen', 'custom'] = 'van-der-waals'
    reduced_temperature: float | None = None
    temperature: float | None = None
    tau: float = 1.0
    gas_tau: float | None = None
    a: float | None = None
    b: float | None = None
    gas_constant: float = 1.0
    acentric_factor: float = 0.344
    scale: float | None = None
    interface_width: float | None = None
    surface_tension: float | None = None
    liquid_density: float | None = None
    gas_density: float | None = None
    isotherm: Isotherm | None = None


@dataclass(slots=True)
class Scheme:
    """The numerical parameters of the collision.

    Attributes:
        source: The source term of the collision.
        epsilon: A number that tunes the densities. The default, "maxwell", fits it to Maxwell's.
        k1: A number, or "kelvin". The surface tension is proportional to 1 - 6 k1.
        bulk_rate: The relaxation rate of the energy moment.
        third_order_rate: The rate of the third moments.
        fourth_order_rate: The rate of the fourth moments.
        mobility: The diffusivity, in lattice units, with which an immiscible interface keeps its
            profile.
        smagorinsky: The constant of the immiscible model's subgrid viscosity. 0 turns that off.
    """

    _: KW_ONLY
    source: Literal['improved', 'original', 'none', 'invariant'] = 'invariant'
    epsilon: Literal['maxwell'] | float | None = None
    k1: Literal['kelvin'] | float | None = None
    bulk_rate: float | None = None
    third_order_rate: float | None = None
    fourth_order_rate: float | None = None
    mobility: float | None = None
    smagorinsky: float | None = None


@dataclass(slots=True)
class Region:
    """A drop, a bubble or a layer of the initial state.

    Attributes:
        phase: The phase inside the shape.
        shape: A shape, or booleans for the nodes.
        velocity: Its initial velocity.
        reduced_temperature: With heat, its temperature.
    """

    phase: Literal["gas", "liquid"]
    shape: Shape | NDArray[Any]
    _: KW_ONLY
    velocity: Sequence[float] = (0.0, 0.0, 0.0)
    reduced_temperature: float | None = None


@dataclass(slots=True)
class Initial:
    """The state at step 0: either a fill with regions, or `state`.

    Attributes:
        fill: The phase outside the regions, unless it is a number for the density.
        velocity: The velocity of the fill.
        noise: The relative amplitude of noise in the density.
        seed: The seed of the noise, which depends on nothing else but the node.
        reduced_temperature: With heat, the temperature of the fill.
        regions: A later one covers an earlier.
        state: The fields, the densities, or a function that returns a `NodeState`.
        temperature: With heat, the reduced temperature at each node.
    """

    _: KW_ONLY
    fill: Literal['gas', 'liquid'] | float = 'gas'
    velocity: Sequence[float] = (0.0, 0.0, 0.0)
    noise: float = 0.0
    seed: int = 0
    reduced_temperature: float | None = None
    regions: list[Region] = dataclasses.field(default_factory=list)
    state: Fields | NDArray[Any] | OfPosition | None = None
    temperature: NDArray[Any] | OfPosition | None = None


@dataclass(slots=True)
class Force:
    """The external forces.

    Attributes:
        body: A uniform force per unit volume.
        gravity: The gravitational acceleration.
        reference_density: The density on which gravity exerts no force.
        field: A further force density at each node.
    """

    _: KW_ONLY
    body: Sequence[float] = (0.0, 0.0, 0.0)
    gravity: Sequence[float] = (0.0, 0.0, 0.0)
    reference_density: float | None = None
    field: OfPosition | NDArray[Any] | Sequence[float] | None = None


@dataclass(slots=True)
class Solid:
    """A solid body, with the wetting, the motion and the heating of its surface.

    Attributes:
        shape: A shape, or booleans for the nodes.
        contact_angle: The wall's angle through the liquid, from 10 to 170 degrees. The default is
            90.
        wall_density: The wall's constant virtual density.
        reduced_temperature: With heat, the temperature of the boundary.
        heat_flux: With heat, what the wall gives the fluid per area and time.
        velocity: The wall's tangential velocity: a vector, or a function of the position.
        name: Names its force or its flux in the measurements.
        torque_center: By default, its centre.
    """

    shape: Shape | NDArray[Any]
    _: KW_ONLY
    contact_angle: float | None = None
    wall_density: float | None = None
    reduced_temperature: float | None = None
    heat_flux: float | None = None
    velocity: OfPosition | NDArray[Any] | Sequence[float] | None = None
    name: str = ""
    torque_center: Sequence[float] | None = None


@dataclass(slots=True)
class Side:
    """The boundary condition on a side whose axis is not periodic.

    Attributes:
        at: The side of the domain.
        type: The boundary condition.
        velocity: The velocity of an inlet, or of a sliding wall.
        profile: With a parabolic profile, the velocity is its peak.
        phase: What enters. By default it is the fill.
        pressure: The pressure, as in field files.
        gauge_pressure: The pressure above saturation, or above that of an outflow side.
        ramp_steps: The steps in which the velocity or the pressure reaches its value.
        response_steps: The steps in which a pressure or outflow side corrects its pressure.
        contact_angle: The wall's angle through the liquid, from 10 to 170 degrees. The default is
            90.
        wall_density: The wall's constant virtual density.
        reduced_temperature: With heat, the temperature of the boundary.
        heat_flux: With heat, what the wall gives the fluid per area and time.
        shape: Limits it to a nozzle or a heater.
        wall_velocity: The wall's tangential velocity: a vector, or a function of the position.
        name: Names its force or its flux in the measurements.
    """

    at: Literal['x-', 'x+', 'y-', 'y+', 'z-', 'z+'] = 'x-'
    type: Literal['wall', 'symmetry', 'velocity', 'pressure', 'outflow'] = 'wall'
    _: KW_ONLY
    velocity: Sequence[float] = (0.0, 0.0, 0.0)
    profile: Literal['uniform', 'parabolic'] = 'uniform'
    phase: Literal['gas', 'liquid'] | None = None
    pressure: float | None = None
    gauge_pressure: float | None = None
    ramp_steps: int = 0
    response_steps: float | None = None
    contact_angle: float | None = None
    wall_density: float | None = None
    reduced_temperature: float | None = None
    heat_flux: float | None = None
    shape: Shape | NDArray[Any] | None = None
    wall_velocity: OfPosition | NDArray[Any] | Sequence[float] | None = None
    name: str = ""


@dataclass(slots=True)
class Heat:
    """Makes the temperature a field.

    Attributes:
        specific_heat: c_v of the dilute gas.
        liquid_diffusivity: The liquid's conductivity over its density and c_v.
        gas_diffusivity: The gas's conductivity over its density and c_v.
        frozen_steps: The steps for which every node keeps its temperature.
    """

    _: KW_ONLY
    specific_heat: float = 6.0
    liquid_diffusivity: float = 0.05
    gas_diffusivity: float = 0.1
    frozen_steps: int = 0


@dataclass(slots=True)
class Units:
    """What the lattice units are in SI; see `unit_of`.

    Attributes:
        spacing: The distance between two nodes, in m.
        time_step: The duration of a step, in s.
        density: The lattice's unit of density, in kg/m^3.
        critical_temperature: With heat, the temperature whose reduced value is 1, in K.
        specific_energy: With heat, the lattice's unit of energy per mass, in J/kg.
    """

    _: KW_ONLY
    spacing: float = 1.0
    time_step: float = 1.0
    density: float = 1.0
    critical_temperature: float = 1.0
    specific_energy: float = 1.0


@dataclass(slots=True)
class StatedUnits:
    """The spacing and a real fluid, for `from_si`. 0 means not given.

    Attributes:
        spacing: The distance between two nodes, in m.
        liquid_density: The liquid's density, in kg/m^3.
        gas_density: The gas's density, in kg/m^3.
        liquid_viscosity: The liquid's dynamic viscosity, in Pa s.
        gas_viscosity: The gas's dynamic viscosity, in Pa s.
        surface_tension: The surface tension, in N/m.
        time_step: The duration of a step, in s. By default it is chosen.
        saturation_temperature: The temperature of those densities, in K.
        latent_heat: The heat of evaporation, in J/kg.
        liquid_specific_heat: The liquid's c_p, in J/(kg K).
        liquid_conductivity: The liquid's thermal conductivity, in W/(m K).
        gas_conductivity: The gas's thermal conductivity, in W/(m K).
    """

    _: KW_ONLY
    spacing: float = 0.0
    liquid_density: float = 0.0
    gas_density: float = 0.0
    liquid_viscosity: float = 0.0
    gas_viscosity: float = 0.0
    surface_tension: float = 0.0
    time_step: float = 0.0
    saturation_temperature: float = 0.0
    latent_heat: float = 0.0
    liquid_specific_heat: float = 0.0
    liquid_conductivity: float = 0.0
    gas_conductivity: float = 0.0


@dataclass(slots=True)
class Problem:
    """The whole description of a flow, in lattice units, or in SI for `from_si`.

    Attributes:
        domain: The grid.
        fluid: The fluid.
        scheme: The collision.
        initial: The state at step 0.
        force: The external forces.
        solids: A later one covers an earlier.
        sides: Inlets, outlets and other sides.
        heat: By default there is one temperature.
        units: With these, files are written in SI.
    """

    domain: Domain = dataclasses.field(default_factory=Domain)
    fluid: Fluid = dataclasses.field(default_factory=Fluid)
    _: KW_ONLY
    scheme: Scheme = dataclasses.field(default_factory=Scheme)
    initial: Initial = dataclasses.field(default_factory=Initial)
    force: Force = dataclasses.field(default_factory=Force)
    solids: list[Solid] = dataclasses.field(default_factory=list)
    sides: list[Side] = dataclasses.field(default_factory=list)
    heat: Heat | None = None
    units: Units | None = None


@dataclass(slots=True)
class Execution:
    """How a problem is computed.

    Attributes:
        precision: The floating-point precision.
        schedule: The order of the work: fused suits a CPU, and a GPU always takes node.
        storage: Whether all nodes are stored, or only the fluid's.
    """

    _: KW_ONLY
    precision: Literal['double', 'single'] = 'double'
    schedule: Literal['automatic', 'fused', 'node'] = 'automatic'
    storage: Literal['automatic', 'dense', 'sparse'] = 'automatic'


@dataclass(slots=True)
class OutputPlan:
    """What a run writes, and when.

    Attributes:
        history_every: The steps between lines of the history. With 0, only the last is written.
        fields_every: The steps between field files. With 0, only the last is written.
        checkpoint_every: The steps between checkpoints. With 0, only the last is written.
        track_drop: Whether the history has the liquid's centre, velocity and spread.
        compress_fields: Whether field files are compressed, without loss.
        single_precision_fields: Whether field files are rounded to single precision.
        linked_fields: How many field files the time series links to. It copies any later ones.
    """

    _: KW_ONLY
    history_every: int = 100
    fields_every: int = 0
    checkpoint_every: int = 0
    track_drop: bool = False
    compress_fields: bool = False
    single_precision_fields: bool = False
    linked_fields: int = 200


@dataclass(slots=True)
class Case:
    """A problem and its run. It is in lattice units, even if it was read in SI.

    Attributes:
        problem: What to solve.
        steps: The last step, counted from 0 even in a resumed run.
        until: What ends the run.
        tolerance: The residual at which the state is steady.
        accelerate: Whether the search for a steady state is accelerated.
        execution: How to compute it.
        output: What to write.
        path: The file that was read.
        warnings: Doubts about how it was read.
        has_padded_solid: Whether an image of a solid was padded.
        states_periodic: Whether `domain.periodic` was given.
        interval: As in `run_to_steady_state`, for a run until it is steady.
        history: As in `run_to_steady_state`, for a run until it is steady.
        warm_up: As in `run_to_steady_state`, for a run until it is steady.
        inputs: The files that a run must not lose.
        initial_file: What gave the initial state.
    """

    problem: Problem = dataclasses.field(default_factory=Problem)
    _: KW_ONLY
    steps: int = 0
    until: Literal['steps', 'steady'] = 'steps'
    tolerance: float = 1e-09
    accelerate: bool = True
    execution: Execution = dataclasses.field(default_factory=Execution)
    output: OutputPlan = dataclasses.field(default_factory=OutputPlan)
    path: Path | None = None
    warnings: list[str] = dataclasses.field(default_factory=list)
    has_padded_solid: bool = False
    states_periodic: bool = False
    interval: int | None = None
    history: int | None = None
    warm_up: int | None = None
    inputs: list[Path] = dataclasses.field(default_factory=list)
    initial_file: Path | None = None
