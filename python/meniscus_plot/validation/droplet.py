"""The paper's Figures 10 and 11: the falling drop."""

from typing import Any

import numpy as np

from ..fields import Snapshot, draw_arrows, draw_density
from ..results import InputError, Result, field_files
from ..style import COLOURS, Figures, panels


def draw_snapshot(axes: Any, snapshot: Snapshot) -> None:
    """Draws the part of the channel around the drop, shifted periodically to keep it in view."""
    density, velocity = snapshot.array("density"), snapshot.array("velocity")
    height, width = density.shape
    shown = min(height, 3 * width)
    rows = (np.argmax(density.sum(axis=1)) + np.arange(shown) - shown // 3) % height
    draw_density(axes, density[rows], density.max())
    draw_arrows(axes, velocity[rows], across=14)
    axes.set(title=f"step {snapshot.step}", xticks=[], yticks=[])


def compare(results: list[Result], name: str = "droplet_comparison.png") -> Figures:
    figure, grid = panels(3, 1, 7, 2.3)
    columns = {
        "scaled_velocity": "$U_c^*$",
        "lateral_position": "nodes off the centre line",
        "angular_velocity": "angular velocity",
    }
    for number, result in enumerate(results):
        if "parameters" not in result.summary:
            raise InputError(f"the drop of {result.folder} has not begun to fall: resume its run")
        history = result.table("history.csv")
        flags, scheme = result.summary["flags"], result.summary["parameters"]["scheme"]["source"]
        label = f"{scheme}, g = {flags['gravity']:g}"
        if flags["launch_speed"]:
            label += f", launched at {flags['launch_speed']:g}"
        for axes, (column, title) in zip(grid[:, 0], columns.items(), strict=True):
            colour = COLOURS[number % len(COLOURS)]
            axes.plot(history["scaled_time"], history[column], color=colour, label=label)
            axes.set_ylabel(title)
    grid[0, 0].legend(fontsize=8, frameon=False)
    grid[-1, 0].set_xlabel("$t^*$")
    yield name, figure


def draw(result: Result) -> Figures:
    yield from compare([result], "droplet_history.png")
    files = field_files(result.folder)
    if files:
        chosen = np.unique(np.linspace(len(files) - 1, 0, 5).round().astype(int))
        figure, grid = panels(1, len(chosen), 2.3, 6)
        for axes, index in zip(grid[0], chosen, strict=True):
            draw_snapshot(axes, Snapshot(files[index], result.cut))
        yield "droplet_snapshots.png", figure
