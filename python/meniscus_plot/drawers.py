"""Which figures belong to the results of which program."""

from collections.abc import Callable

from . import bench, porous, run, volume
from .results import InputError, Result
from .style import Figures
from .validation import (
    boiling,
    bubble,
    coexistence,
    droplet,
    evaporation,
    invariance,
    open_sides,
    resting_drops,
    shear_flows,
)

DRAWERS: dict[str, Callable[[Result], Figures]] = {
    "meniscus run": run.draw,
    **dict.fromkeys(bench.PROGRAMS, lambda result: bench.draw([result])),
    "meniscus-wetting": resting_drops.draw_wetting,
    "meniscus-annulus": shear_flows.draw_annulus,
    "meniscus-boiling heater": boiling.draw_heater,
    "meniscus-boiling curve": boiling.draw_curve,
    "meniscus-bubble": bubble.draw,
    "meniscus-cavitation": open_sides.draw_cavitation,
    "meniscus-cylinder": open_sides.draw_cylinder,
    "meniscus-washburn": open_sides.draw_washburn,
    "meniscus-coexistence": coexistence.draw,
    "meniscus-droplet": droplet.draw,
    "meniscus-evaporation films": evaporation.draw_films,
    "meniscus-evaporation box": evaporation.draw_box,
    "meniscus-evaporation drop": evaporation.draw_drop,
    "meniscus-evaporation d2-law": evaporation.draw_d2_law,
    "meniscus-evaporation bubble": evaporation.draw_bubble,
    "meniscus-invariance": invariance.draw,
    "meniscus-laplace": resting_drops.draw_laplace,
    "meniscus-poiseuille": shear_flows.draw_poiseuille,
    "meniscus-porous permeability": porous.draw_permeability,
    "meniscus-porous capillary-pressure": porous.draw_capillary_pressure,
    "meniscus-porous relative-permeability": porous.draw_relative_permeability,
}


COMPARERS: dict[str, Callable[[list[Result]], Figures]] = {
    "meniscus-bench": bench.draw,
    "meniscus-droplet": droplet.compare,
}


def figures_of(result: Result, view: volume.View) -> Figures:
    if result.program not in DRAWERS and not (result.folder / "history.csv").exists():
        raise InputError(f"{result.folder} is from {result.program}, which has no figure")
    yield from DRAWERS.get(result.program, run.draw)(result)
    if result.program.startswith(("meniscus run", "meniscus-porous")):
        yield from volume.draw_if_volume(result, view)


def comparisons_of(results: list[Result]) -> Figures:
    programs = {"meniscus-bench" if x.program in bench.PROGRAMS else x.program for x in results}
    if len(programs) != 1 or not programs <= set(COMPARERS):
        raise InputError(f"give results that are all of {' or all of '.join(COMPARERS)}")
    return COMPARERS[programs.pop()](results)
