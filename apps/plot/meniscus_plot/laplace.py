"""The pressure in a drop against its curvature."""

import numpy as np

from .results import Result
from .style import COLOURS, Figures, panels


def draw(result: Result) -> Figures:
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
