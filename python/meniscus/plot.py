"""The figures of `meniscus-plot`, as functions that return a Matplotlib `Figure`.

Each takes a result folder, or what `load` or `run_case` has returned. Save a figure with its
`savefig`, or make it the last line of a notebook's cell.
"""

import os
from pathlib import Path

from matplotlib.figure import Figure
from meniscus_plot import drawers, run, volume
from meniscus_plot.results import Result, cut_from

from .errors import InputError

Folder = str | os.PathLike[str]


def _result(folder: Folder, plane: str = "z") -> Result:
    return Result(Path(folder), cut_from(plane))


def history(result: Folder) -> Figure:
    """Draws each column of the history over time, apart from those of heat."""
    return run.draw_history(_result(result))


def heat(result: Folder) -> Figure:
    """Draws the range of the temperature, the balance of energy, and the heat flows."""
    return run.draw_heat(_result(result))


def snapshots(result: Folder, plane: str = "z") -> Figure:
    """Draws the density and the velocity at up to six steps.

    In a volume, `plane` is the axis to cut across and perhaps the node, such as "y" or "y=12".
    """
    return run.draw_flow(_result(result, plane))


def temperature(result: Folder, plane: str = "z") -> Figure:
    """Draws the temperature as `snapshots` draws the density."""
    return run.draw_temperatures(_result(result, plane))


def surface(
    result: Folder,
    step: int | None = None,
    *,
    azimuth: float = volume.AZIMUTH,
    elevation: float = volume.ELEVATION,
    phase: str | None = None,
) -> Figure:
    """Draws the liquid's surface and the solids of a volume in perspective, with y upwards.

    Args:
        result: The run.
        step: The step to draw. By default, up to six are drawn.
        azimuth: The degrees by which the camera is turned from +z towards +x.
        elevation: The degrees by which it looks down.
        phase: "liquid" or "gas", of which the other is left out. By default the one that starts
            with less of the volume is drawn.
    """
    if phase not in (None, "liquid", "gas"):
        raise InputError(f'phase is {phase!r}: give "liquid" or "gas"')
    return volume.draw(_result(result), step, volume.View(azimuth, elevation, phase))


def animation(result: Folder, file: Folder, plane: str = "z") -> Path:
    """Writes a GIF of the density, or of the temperature if the run has one."""
    return run.animate(_result(result, plane), Path(file))


def figures(result: Folder, plane: str = "z") -> dict[str, Figure]:
    """Returns every figure that `meniscus-plot` draws of any program's folder, by its file name."""
    return dict(drawers.figures_of(_result(result, plane), volume.View()))


def compare(*results: Folder) -> dict[str, Figure]:
    """Returns the figures that compare several benchmarks, or several falling drops."""
    return dict(drawers.comparisons_of([_result(result) for result in results]))
