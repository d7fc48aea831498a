"""States a problem in SI."""

from dataclasses import replace

from . import _core
from .fields import Fields
from .parameters import Problem, StatedUnits


def from_si(problem: Problem, stated: StatedUnits, *, needs_fluid: bool = True) -> Problem:
    """Turns a problem in SI into one in lattice units, as `read_case` does for a case with [units].

    Lengths, velocities, densities, pressures, forces and heat fluxes are in SI, also in arrays, and
    every `reduced_temperature` is in kelvins. A function is given its position in metres. Whatever
    counts nodes or steps still does so: the domain's size and shift, masks, meshes, and members
    such as `ramp_steps`, which `steps_in` gives for a time.

    Args:
        problem: The problem in SI. Of its fluid, it may give only the equation of state and the
            interface's width, which is in metres if it is below 2.
        stated: The spacing and the fluid.
        needs_fluid: If False, the spacing alone will do, to measure the solids.

    Returns:
        The problem for a `Simulation`. Its `units` convert the results back to SI.
    """
    state = getattr(getattr(problem, "initial", None), "state", None)
    if isinstance(state, Fields) and (state.is_si or state.units):
        # The fields of another run may be in the units of that run's lattice.
        fields = state.in_si()
        values = Fields(fields.density, fields.velocity, fields.temperature)
        problem = replace(problem, initial=replace(problem.initial, state=values))
    return _core.from_si(problem, stated, needs_fluid)
