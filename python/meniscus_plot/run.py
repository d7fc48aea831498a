"""Snapshots, time series and an animation of any run."""

from collections.abc import Callable
from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.animation import PillowWriter
from matplotlib.figure import Figure

from .fields import (
    Snapshot,
    draw_arrows,
    draw_density,
    draw_temperature,
    mark_lengths,
    temperature_scale,
)
from .results import InputError, Result, field_files
from .style import COLOURS, Figures, literal, panels

# Draws one snapshot, and returns the picture that a colour bar describes.
Painter = Callable[[Any, Snapshot], Any]
HEAT_COLUMNS = ("energy", "temperature_", "heat_flow_", "heat_in_")


def title_of(result: Result) -> str:
    return literal(Path(result.summary.get("case") or result.folder.resolve()).name)


def label_of(result: Result, text: str, column: str) -> str:
    """Adds to a text the unit of a column of the history, if that is in SI."""
    symbol = result.summary.get("history_units", {}).get(column)
    return f"{text} ({symbol})" if symbol else text


def temperature_label(result: Result) -> str:
    return "temperature (K)" if result.is_si else "$T/T_c$"


def time_axis(result: Result) -> tuple[str, str]:
    """Returns the column of the history that holds the time, and its label."""
    return ("time", "time (s)") if result.is_si else ("step", "step")


def spread_over(files: list[Path], most: int) -> list[Path]:
    """Returns up to `most` evenly spaced files, always including the last one."""
    places = np.linspace(len(files) - 1, 0, min(most, len(files))).round().astype(int)
    return [files[place] for place in places[::-1]]


def panel_size(snapshot: Snapshot, longest: float) -> tuple[float, float]:
    width, height = (max(1.5, longest * side / max(snapshot.size)) for side in snapshot.size)
    return width, height + 0.3


def draw_frame(axes: Any, snapshot: Snapshot, paint: Painter) -> Any:
    picture = paint(axes, snapshot)
    axes.set(title=snapshot.title)
    mark_lengths(axes, snapshot)
    return picture


def add_colour_bar(figure: Figure, picture: Any, label: str) -> None:
    bar = figure.colorbar(picture, ax=figure.axes, label=label, shrink=0.6)
    # A scale that is not linear would put the ticks from below its range at its end.
    bar.set_ticks([x for x in bar.get_ticks() if picture.norm.vmin <= x <= picture.norm.vmax])


def interface_density(result: Result, snapshot: Snapshot) -> float | None:
    """Returns the mean of the two phases' densities, in the units of the field files."""
    fluid = (result.summary.get("parameters") or {}).get("fluid", {})
    if "liquid_density" not in fluid:
        return None
    return float(fluid["gas_density"] + fluid["liquid_density"]) / 2 * snapshot.unit("density")


def temperature_painter(result: Result, snapshots: list[Snapshot]) -> Painter:
    scale = temperature_scale(snapshots)
    surface = interface_density(result, snapshots[0])
    return lambda axes, snapshot: draw_temperature(axes, snapshot, scale, surface)


def snapshots_of(result: Result, most: int = 6) -> list[Snapshot]:
    files = field_files(result.folder) or [result.field_file()]
    return [Snapshot(file, result.cut) for file in spread_over(files, most)]


def draw_snapshots(snapshots: list[Snapshot], paint: Painter, label: str, title: str) -> Figure:
    is_tall = snapshots[0].size[1] >= 1.5 * snapshots[0].size[0]
    columns = len(snapshots) if len(snapshots) < 5 or is_tall else 3
    figure, grid = panels(ceil(len(snapshots) / columns), columns, *panel_size(snapshots[0], 3.6))
    for axes, snapshot in zip(grid.flat, snapshots, strict=False):
        picture = draw_frame(axes, snapshot, paint)
    for axes in grid.flat[len(snapshots) :]:
        axes.remove()
    add_colour_bar(figure, picture, label)
    figure.suptitle(title)
    return figure


def draw_heat(result: Result) -> Figure:
    heat = result.table("history.csv")
    if "energy" not in heat:
        raise InputError(f"{result.folder} is from a run without heat: add [heat] to its case")
    column, time_label = time_axis(result)
    times = heat[column]
    names = [name.removeprefix("heat_in_") for name in heat if name.startswith("heat_in_")]
    figure, grid = panels(1, 3 if names else 2, 4.2, 3.1)
    temperature, energy = grid[0, :2]
    temperature.plot(times, heat["temperature_max"], color=COLOURS[1], label="highest")
    temperature.plot(times, heat["temperature_min"], color=COLOURS[0], label="lowest")
    temperature.set(ylabel=temperature_label(result))
    entered = sum((heat[f"heat_in_{name}"] for name in names), np.zeros_like(times))
    # The energy is not conserved while the temperature is frozen.
    frozen_steps = result.summary["parameters"]["heat"]["frozen_steps"]
    first = min(int(np.searchsorted(heat["step"], frozen_steps)), len(times) - 1)
    gained = heat["energy"][first:] - heat["energy"][first] + entered[first]
    energy.plot(times[first:], gained, color=COLOURS[0], label="the fluid's")
    energy.set(ylabel=label_of(result, "energy gained", "energy"))
    if names:
        energy.plot(times, entered, "--", color=COLOURS[1], label="through the boundaries")
        grid[0, 2].set_prop_cycle(color=COLOURS)
        grid[0, 2].set(ylabel=label_of(result, "heat flow into the fluid", f"heat_flow_{names[0]}"))
    for name in names:
        # The first line has no interval to average over.
        grid[0, 2].plot(times[1:], heat[f"heat_flow_{name}"][1:], label=" " + literal(name))
    for axes in grid.flat:
        mark_time(axes, time_label)
        axes.legend(frameon=False)
    figure.suptitle(title_of(result))
    return figure


def mark_time(axes: Any, label: str) -> None:
    axes.set(xlabel=label)
    axes.locator_params(axis="x", nbins=5)
    axes.ticklabel_format(scilimits=(-3, 6))


def draw_history(result: Result) -> Figure:
    table = result.table("history.csv")
    column, time_label = time_axis(result)
    history = {
        label_of(result, literal(name), name): values
        for name, values in table.items()
        if name not in ("step", column, "mass") and not name.startswith(HEAT_COLUMNS)
    }
    if "mass" in table:
        history["mass / initial mass - 1"] = table["mass"] / table["mass"][0] - 1
    figure, grid = panels(max(1, ceil(len(history) / 3)), 3, 3.8, 2.1)
    for axes, (name, values) in zip(grid.flat, history.items(), strict=False):
        axes.plot(table[column], values, color=COLOURS[0])
        axes.set(ylabel=name)
        mark_time(axes, time_label)
    for axes in grid.flat[len(history) :]:
        axes.remove()
    figure.suptitle(title_of(result))
    return figure


def draw_flow(result: Result) -> Figure:
    snapshots = snapshots_of(result)
    paint_density = density_painter(snapshots)

    def paint(axes: Any, snapshot: Snapshot) -> Any:
        picture = paint_density(axes, snapshot)
        draw_arrows(axes, snapshot.array("velocity"), 20, "m/s" if snapshot.is_si else "")
        return picture

    label = snapshots[0].phase_field.replace("_", " ")
    if label == "density" and snapshots[0].is_si:
        label += " (kg/m^3)"
    return draw_snapshots(snapshots, paint, label, title_of(result))


def draw_temperatures(result: Result) -> Figure:
    snapshots = snapshots_of(result)
    if not snapshots[0].has_temperature:
        raise InputError(f"{result.folder} is from a run without heat: add [heat] to its case")
    paint = temperature_painter(result, snapshots)
    return draw_snapshots(snapshots, paint, temperature_label(result), title_of(result))


def draw(result: Result) -> Figures:
    yield "history.png", draw_history(result)
    if "energy" in result.table("history.csv"):
        yield "heat.png", draw_heat(result)
    if not field_files(result.folder):
        return
    yield "snapshots.png", draw_flow(result)
    if snapshots_of(result, 1)[0].has_temperature:
        yield "temperature.png", draw_temperatures(result)


def density_painter(snapshots: list[Snapshot]) -> Painter:
    name = snapshots[0].phase_field
    highest = max(float(np.nan_to_num(one.array(name)).max(initial=0)) for one in snapshots)
    return lambda axes, snapshot: draw_density(axes, snapshot.array(name), highest or 1)


def animate(result: Result, target: Path) -> Path:
    """Animates the temperature if the run has one, and otherwise the density."""
    files = spread_over(field_files(result.folder) or [result.field_file()], 120)
    # The colours suit the whole run, since the liquid may have left by the last frame.
    samples = [Snapshot(file, result.cut) for file in spread_over(files, 6)]
    last = samples[-1]
    width, height = panel_size(last, 5)
    figure, grid = panels(1, 1, width + (0.9 if last.has_temperature else 0), height)
    axes = grid[0, 0]
    if last.has_temperature:
        paint = temperature_painter(result, samples)
        add_colour_bar(figure, draw_frame(axes, last, paint), temperature_label(result))
    else:
        paint = density_painter(samples)
    writer = PillowWriter(fps=12)
    with writer.saving(figure, str(target), dpi=90):
        for file in files:
            for artist in [*axes.images, *axes.collections]:
                artist.remove()
            draw_frame(axes, Snapshot(file, result.cut), paint)
            writer.grab_frame()
    return target
