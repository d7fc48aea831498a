"""The three results of meniscus-porous, each with pictures of the sample."""

from typing import Any

import numpy as np
from matplotlib import colormaps

from .fields import Snapshot, draw_density, mark_lengths
from .results import Record, Result
from .run import draw_history
from .style import COLOURS, Figures, panels


def with_unit(result: Result, text: str, symbol: str) -> str:
    return f"{text} ({symbol})" if result.is_si else text


def draw_speed(axes: Any, result: Result) -> None:
    snapshot = Snapshot(result.field_file(), result.cut)
    velocity = snapshot.plane("velocity")
    speed = np.where(snapshot.plane("solid")[..., 0], np.nan, np.linalg.norm(velocity, axis=-1))
    fastest = np.nan_to_num(speed).max()
    colours = colormaps["Blues"].with_extremes(bad="0.45")
    picture = axes.imshow(speed / (fastest or 1), origin="lower", cmap=colours, vmin=0, vmax=1)
    porosity, connected = (result.summary[key] for key in ("porosity", "connected_porosity"))
    axes.set(title=f"porosity {porosity:.3f}, connected {connected:.3f}")
    mark_lengths(axes, snapshot)
    axes.figure.colorbar(picture, label="speed / largest speed")


def draw_approach(axes: Any, result: Result) -> None:
    summary, history = result.summary, result.table("history.csv")
    axes.plot(history["step"], history["permeability"], color=COLOURS[0])
    found = f"{summary['permeability']:.5g}" if "permeability" in summary else "not steady"
    title = f"permeability along {summary['axis']}: {found}"
    axes.set(title=title, xlabel="step", ylabel=with_unit(result, "permeability", "m^2"))


def draw_permeability(result: Result) -> Figures:
    parts = [draw_speed] if result.steps else []
    parts += [draw_approach] if result.summary["outcome"] != "no path" else []
    figure, grid = panels(1, max(1, len(parts)))
    for axes, draw in zip(grid.flat, parts, strict=False):
        draw(axes, result)
    yield "permeability.png", figure


def draw_branch(
    axes: Any, points: list[Record], key: str, trusted: list[bool], label: str, colour: str
) -> None:
    """Draws a curve over saturation, with open symbols for the points that are in doubt."""
    x, y = np.array([[point["saturation"], point[key]] for point in points]).T
    axes.plot(x, y, "o-", color=colour, markerfacecolor="white", markersize=5, linewidth=1)
    axes.plot(x[trusted], y[trusted], "o", color=colour, markersize=5, label=label)
    axes.set(xlabel="liquid saturation", xlim=(-0.02, 1.02))


def draw_states(result: Result, points: list[Record], titles: list[str]) -> Figures:
    """Draws the phases at up to eight points, which are evenly spread along the curve."""
    way = np.cumsum(np.abs(np.diff([point["saturation"] for point in points], prepend=0)))
    chosen = sorted({int(np.abs(way - x).argmin()) for x in np.linspace(way[0], way[-1], 8)})
    columns = min(4, len(chosen))
    figure, grid = panels(-(-len(chosen) // columns), columns, 2.5, 2.2)
    for axes, number in zip(grid.flat, chosen, strict=False):
        point = points[number]
        snapshot = Snapshot(result.folder / f"fields_{point['step']:09}.hdf", result.cut)
        draw_density(axes, snapshot.array("density"), result.summary["liquid_density"])
        axes.set(xticks=[], yticks=[])
        axes.set_title(f"{titles[number]}saturation {point['saturation']:.2f}", fontsize=9)
    for axes in grid.flat[len(chosen) :]:
        axes.remove()
    yield "phases.png", figure


def draw_capillary_pressure(result: Result) -> Figures:
    if not (points := result.summary["points"]):
        yield "history.png", draw_history(result)
        return
    names = ["imbibition" if point["imbibition"] else "drainage" for point in points]
    figure, grid = panels(1, 1, 6.0, 3.8)
    axes = grid[0, 0]
    turn = names.count("drainage")
    for name, branch, colour in [
        ("imbibition", points[turn - 1 :], COLOURS[1]),
        ("drainage", points[:turn], COLOURS[0]),
    ]:
        if name in names:
            steady = [point["steady"] for point in branch]
            draw_branch(axes, branch, "capillary_pressure", steady, name, colour)
    axes.set(ylabel=with_unit(result, "capillary pressure", "Pa"), ylim=0)
    axes.legend(fontsize=8, frameon=False, title="open: not at rest", title_fontsize=8)
    yield "capillary_pressure.png", figure
    yield from draw_states(result, points, [f"{name}, " for name in names])


def draw_relative_permeability(result: Result) -> Figures:
    if not (points := sorted(result.summary["points"], key=lambda point: point["saturation"])):
        yield "history.png", draw_history(result)
        return
    figure, grid = panels(1, 1, 6.0, 3.8)
    axes = grid[0, 0]
    for phase, colour in zip(["liquid", "gas"], COLOURS, strict=False):
        connected = [point[f"{phase}_connected"] for point in points]
        draw_branch(axes, points, phase, connected, phase, colour)
    axes.set(ylabel="relative permeability")
    axes.legend(fontsize=8, frameon=False, title="open: not connected", title_fontsize=8)
    yield "relative_permeability.png", figure
    yield from draw_states(result, points, [""] * len(points))
