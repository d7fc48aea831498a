"""The validations of the open sides: a cylinder, a wetting slit, and cavitation."""

import numpy as np
from matplotlib import colormaps

from ..fields import Snapshot
from ..results import Result
from ..style import COLOURS, Figures, panels


def draw_cylinder(result: Result) -> Figures:
    snapshot = Snapshot(result.folder / "fields.hdf", result.cut)
    speed = np.linalg.norm(snapshot.array("velocity"), axis=-1) / result.summary["speed"]
    figure, grid = panels(1, 1, 9.6, 1.9)
    picture = grid[0, 0].imshow(
        speed, origin="lower", cmap=colormaps["Blues"].with_extremes(bad="0.45")
    )
    drag = result.summary["drag"]
    title = f"drag coefficient {drag['value']:.4f}, published {drag['published']:.4f}"
    grid[0, 0].set(title=title, xticks=[], yticks=[])
    figure.colorbar(picture, label="speed / mean inflow")
    yield "cylinder.png", figure


def draw_washburn(result: Result) -> Figures:
    column = result.table("column.csv")
    length = column["length"] / result.summary["width"]
    figure, grid = panels(1, 2)
    speed, angle = grid[0]
    speed.plot(length, column["speed"], "o", color=COLOURS[0], label="measured")
    speed.plot(length, column["theory"], color=COLOURS[1], label="Washburn, at the measured angle")
    speed.set(xlabel="column length / width", ylabel="speed of the meniscus", ylim=0)
    speed.legend(fontsize=8, frameon=False)
    angle.plot(length, column["contact_angle"], "o", color=COLOURS[0])
    angle.axhline(result.summary["contact_angle"], color="0.5", linewidth=1)
    angle.set(xlabel="column length / width", ylabel="dynamic contact angle")
    yield "washburn.png", figure


def draw_cavitation(result: Result) -> Figures:
    figure, grid = panels(1, 1, 6.4, 4.2)
    axes = grid[0, 0]
    for number, case in enumerate(result.summary["cases"]):
        table = result.table(case["table"])
        style = {"color": COLOURS[number % len(COLOURS)], "markevery": 8, "fillstyle": "none"}
        label = f"pressure changed by {case['pressure_change']:+g} Laplace pressures"
        axes.plot(table["step"], table["radius"], "o", label=label, **style)
        axes.plot(table["step"], table["theory"], color=style["color"], linewidth=1)
    axes.set(xlabel="step", ylabel="radius", ylim=0, title="Lines: Rayleigh and Plesset")
    axes.legend(fontsize=8, frameon=False)
    yield "cavitation.png", figure
