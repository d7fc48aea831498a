"""Sessile drops, with the circles that their angles are measured from."""

import numpy as np
from matplotlib.patches import Circle

from .fields import Snapshot, draw_density
from .results import Cut, Result
from .style import COLOURS, Figures, panels


def draw(result: Result) -> Figures:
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
