"""The figures of meniscus-boiling: bubbles that leave a heater, and the boiling curve."""

from typing import Any

import numpy as np
from matplotlib.ticker import ScalarFormatter

from ..fields import Snapshot
from ..results import Record, Result
from ..style import COLOURS, Figures, panels

REGIMES = {"convection": "s", "nucleate": "o", "transition": "D", "film": "^"}


def draw_pool(axes: Any, result: Result, run: Record, superheat: float, mirror: bool) -> Any:
    """Draws the share of the wall's superheat that the fluid has, and outlines the vapour."""
    snapshot = Snapshot(result.folder / run["fields"], result.cut)
    fluid = run["parameters"]["fluid"]
    density = snapshot.array("density")
    warmth = (snapshot.array("temperature") - fluid["reduced_temperature"]) / superheat
    if mirror:
        density, warmth = (np.hstack([half[:, ::-1], half]) for half in (density, warmth))
    picture = axes.imshow(warmth, origin="lower", cmap="OrRd", vmin=0, vmax=1)
    middle = (fluid["liquid_density"] + fluid["gas_density"]) / 2
    if density.min() < middle:
        axes.contour(density, [middle], colors="black", linewidths=0.8)
    axes.set(xticks=[], yticks=[])
    return picture


def draw_heater(result: Result) -> Figures:
    cases = result.summary["cases"]
    gravity, diameter, error, balance = (
        np.array([case[key] for case in cases])
        for key in ("gravity", "diameter", "diameter_error", "balance_diameter")
    )
    figure, grid = panels(1, 3, 3.6, 3.2)
    pool, cycle, law = grid[0]
    shown = cases[len(cases) // 2]
    picture = draw_pool(pool, result, shown, result.summary["superheat"], mirror=True)
    figure.colorbar(picture, label="superheat / the heater's")
    pool.set(title=f"g = {shown['gravity']:g}")

    history = result.table(shown["table"])
    cycle.plot(history["step"] / 1000, history["attached_area"], color=COLOURS[0])
    cycle.set(xlabel="step / 1000", ylabel="area of the vapour on the heater", ylim=0)

    law.errorbar(1e5 * gravity, diameter, error, fmt="o", color=COLOURS[0], label="measured")
    if (exponent := result.summary["diameter_exponent"]) is not None:
        fit = gravity**exponent * np.exp(np.log(diameter / gravity**exponent).mean())
        law.plot(1e5 * gravity, fit, color=COLOURS[0], label=f"fit, exponent {exponent:.2f}")
    law.plot(1e5 * gravity, balance, "--", color=COLOURS[1], label="static balance, exponent -0.5")
    law.set(xscale="log", yscale="log", xlabel="gravity / 1e-5", ylabel="departure diameter")
    for axis in (law.xaxis, law.yaxis):
        axis.set(major_formatter=ScalarFormatter(), minor_formatter=ScalarFormatter())
    law.legend(fontsize=8, frameon=False, loc="lower left")
    yield "boiling_heater.png", figure


def draw_curve(result: Result) -> Figures:
    points, zuber = result.summary["points"], result.summary["zuber_flux"]
    superheat, flux, error, dry, regime = (
        np.array([point[key] for point in points])
        for key in ("superheat", "heat_flux", "heat_flux_error", "dry_share", "regime")
    )
    figure, grid = panels(1, 2)
    curve, wall = grid[0]
    curve.errorbar(superheat, flux / zuber, error / zuber, color="0.6", linewidth=1, zorder=1)
    wall.plot(superheat, dry, color="0.6", linewidth=1)
    for (name, marker), colour in zip(REGIMES.items(), COLOURS, strict=False):
        if (chosen := regime == name).any():
            curve.plot(superheat[chosen], flux[chosen] / zuber, marker, color=colour)
            wall.plot(superheat[chosen], dry[chosen], marker, color=colour, label=name)
    curve.axhline(1, color="black", linestyle="--", linewidth=1)
    curve.set(xlabel="superheat / Tc", ylabel="heat flux / Zuber's estimate", xlim=0, ylim=0)
    wall.set(xlabel="superheat / Tc", ylabel="dry share of the wall", xlim=0)
    wall.legend(frameon=False)
    yield "boiling_curve.png", figure

    groups = ([point for point in points if point["regime"] == name] for name in REGIMES)
    shown = [group[len(group) // 2] for group in groups if group]
    figure, grid = panels(1, len(shown), 2.8, 1.8)
    for axes, point in zip(grid[0], shown, strict=True):
        picture = draw_pool(axes, result, point, point["superheat"], mirror=False)
        axes.set_title(f"{point['regime']}, {point['superheat']:g} Tc", fontsize=10)
    figure.colorbar(picture, ax=grid[0], label="superheat / the wall's", shrink=0.8)
    yield "boiling_regimes.png", figure
