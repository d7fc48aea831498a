"""Snapshots, time series and an animation of any run."""

from math import ceil
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.animation import PillowWriter

from .fields import Snapshot, draw_arrows, draw_density, field_files
from .results import Result
from .style import COLOURS, Figures, literal, panels


def spread_over(files: list[Path], most: int) -> list[Path]:
    """Returns up to `most` evenly spaced files, always including the last one."""
    places = np.linspace(len(files) - 1, 0, min(most, len(files))).round().astype(int)
    return [files[place] for place in places[::-1]]


def panel_size(snapshot: Snapshot, longest: float) -> tuple[float, float]:
    width, height = (max(1.5, longest * side / max(snapshot.size)) for side in snapshot.size)
    return width, height + 0.3


def draw_frame(axes: Any, snapshot: Snapshot, highest: float) -> Any:
    picture = draw_density(axes, snapshot.array("density"), highest)
    axes.set(title=snapshot.title, xticks=[], yticks=[])
    return picture


def draw(result: Result) -> Figures:
    title = literal(Path(result.summary["case"]).name)
    history = result.table("history.csv")
    steps = history.pop("step")
    history["mass / initial mass - 1"] = history["mass"] / history.pop("mass")[0] - 1
    figure, grid = panels(ceil(len(history) / 3), 3, 3.8, 2.1)
    for axes, (name, values) in zip(grid.flat, history.items(), strict=False):
        axes.plot(steps, values, color=COLOURS[0])
        axes.set(xlabel="step", ylabel=literal(name))
    for axes in grid.flat[len(history) :]:
        axes.remove()
    figure.suptitle(title)
    yield "history.png", figure

    snapshots = [Snapshot(file, result.cut) for file in spread_over(field_files(result.folder), 6)]
    if not snapshots:
        return
    columns = len(snapshots) if len(snapshots) < 5 else 3
    figure, grid = panels(ceil(len(snapshots) / columns), columns, *panel_size(snapshots[0], 3.6))
    for axes, snapshot in zip(grid.flat, snapshots, strict=False):
        picture = draw_frame(axes, snapshot, history["density_max"].max())
        draw_arrows(axes, snapshot.array("velocity"), across=20)
    for axes in grid.flat[len(snapshots) :]:
        axes.remove()
    figure.colorbar(picture, ax=figure.axes, label="density", shrink=0.6)
    figure.suptitle(title)
    yield "snapshots.png", figure


def animate(result: Result, target: Path) -> Path:
    files = spread_over(field_files(result.folder), 120)
    last = Snapshot(files[-1], result.cut)
    figure, grid = panels(1, 1, *panel_size(last, 5))
    # The liquid may have left by the last frame.
    densities = (Snapshot(file, result.cut).array("density") for file in spread_over(files, 6))
    highest = max(float(np.nan_to_num(density).max(initial=0)) for density in densities)
    picture = draw_frame(grid[0, 0], last, highest)
    writer = PillowWriter(fps=12)
    with writer.saving(figure, str(target), dpi=90):
        for file in files:
            snapshot = Snapshot(file, result.cut)
            picture.set_data(snapshot.array("density"))
            grid[0, 0].set_title(snapshot.title)
            writer.grab_frame()
    return target
