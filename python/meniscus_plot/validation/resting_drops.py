"""Drops at rest: Laplace's law, and sessile drops with the circles that give their angles."""

import numpy as np
from matplotlib.patches import Circle

from ..fields import Snapshot, draw_density
from ..results import Cut, Result
from ..style import COLOURS, Figures, panels


def draw_laplace(result: Result) -> Figures:
    figure, grid = panels(1, 1, 6.4, 4.2)
    axes = grid[0, 0]
    for number, case in enumerate(result.summary["cases"]):
        colour = COLOURS[number % len(COLOURS)]
        curvature = np.array([drop["curvature"] for drop in case["drops"]])
        label = (
            rf"$1 - 6 k_1$ = {case['tension_factor']:g}: $\sigma$ = {case['surface_tension']:.4g}"
        )
        jumps = [drop["pressure_jump"] for drop in case["drops"]]
        axes.plot(curvature, jumps, "o", color=colour, label=label)
        published = case.get("published")
        tension = published["surface_tension"] if published else case["predicted_surface_tension"]
        ends = np.array([0, 1.05 * curvature.max()])
        source = "Huang and Wu" if published else "flat interface"
        axes.plot(
            ends, tension * ends, "-", color=colour, linewidth=1, label=f"{source}: {tension:.4g}"
        )
    axes.set(xlabel="curvature", ylabel="pressure jump", xlim=0, ylim=0, title="Laplace's law")
    axes.legend(fontsize=8, frameon=False)
    yield "laplace.png", figure


def draw_wetting(result: Result) -> Figures:
    cases = result.summary["cases"]
    figure, grid = panels(1, len(cases), 2.6, 2.8)
    for axes, case in zip(grid[0], cases, strict=True):
        density = Snapshot(result.folder / case["fields"], result.cut).array("density")
        draw_density(axes, density, float(np.nanmax(density)))
        axes.autoscale(False)
        if result.cut == Cut():  # the plane through the drop's axis
            axes.add_patch(Circle(case["center"][:2], case["radius"], fill=False, color=COLOURS[1]))
        title = f"asked {case['contact_angle']:g}°, measured {case['measured_angle']:.1f}°"
        axes.set_title(title, fontsize=10)
        axes.set(xticks=[], yticks=[], anchor="S")
    yield "wetting.png", figure
