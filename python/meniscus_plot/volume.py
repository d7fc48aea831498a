"""Draws the liquid's surface and the solids of a three-dimensional run in perspective."""

import sys
from importlib.util import find_spec
from math import ceil, prod
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from .camera import Camera, draw_box, draw_walls
from .fields import Snapshot
from .results import Array, InputError, Result
from .run import interface_density, snapshots_of, title_of
from .style import Figures, panels

AZIMUTH, ELEVATION = 30.0, 22.0
PHASE_COLOURS = {"liquid": "#2b8fd6", "gas": "#f2a93b"}
# A larger volume is thinned out, since a picture could hardly show its nodes.
MOST_NODES = 200**3
NO_SKIMAGE = (
    f"a picture in perspective needs scikit-image: install it for {sys.executable}"
    " (Debian: python3-skimage)"
)


class View(NamedTuple):
    """The camera's angles in degrees, and the phase to draw, by default the scarcer one."""

    azimuth: float = AZIMUTH
    elevation: float = ELEVATION
    phase: str | None = None


def read_phases(snapshot: Snapshot) -> Array:
    """Returns a field, indexed [z, y, x], that is 0 at solid nodes and greatest in the liquid."""
    stride = ceil((prod(snapshot.grid) / MOST_NODES) ** (1 / 3))

    def read(name: str) -> Array:
        data = snapshot.file["VTKHDF/PointData"][name]
        values = data[(slice(None, None, stride),) * data.ndim]
        return np.asarray(values, float).reshape([ceil(n / stride) for n in snapshot.grid[::-1]])

    if snapshot.phase_field == "density":
        return read("density")
    return np.where(read("solid") != 0, 0, 1 + read("liquid_fraction"))


def interface_level(result: Result, snapshot: Snapshot) -> float | None:
    """Returns the value of `read_phases` at the interface."""
    return interface_density(result, snapshot) if snapshot.phase_field == "density" else 1.5


def scarcer_phase(result: Result) -> str:
    first = Snapshot(result.field_file(result.steps[0]), result.cut)
    phases = read_phases(first)
    is_liquid = phases[phases > 0] > (interface_level(result, first) or np.inf)
    return "gas" if is_liquid.mean() > 0.5 else "liquid"


def draw(result: Result, step: int | None, view: View) -> Figure:
    """Draws one step, or without one up to six."""
    if step is None:
        snapshots = snapshots_of(result)
    else:
        snapshots = [Snapshot(result.field_file(step), result.cut)]
    if not snapshots[0].is_volume:
        raise InputError(f"{result.folder} is from a run in two dimensions: draw its snapshots")
    if not find_spec("skimage"):
        raise InputError(NO_SKIMAGE)
    from . import surfaces  # which takes a second to load

    first = read_phases(snapshots[0])
    pixels, inches = (640, 5.5) if len(snapshots) == 1 else (380, 3.6)
    camera = Camera(np.array(first.shape[::-1], float), view.azimuth, view.elevation, pixels)
    solids = surfaces.solid_triangles(first, camera)
    periodic = (result.summary.get("parameters") or {}).get("domain", {}).get("periodic", True)
    surface = interface_level(result, snapshots[0])
    phase = view.phase or scarcer_phase(result)
    columns = len(snapshots) if len(snapshots) < 4 else ceil(len(snapshots) / 2)
    height = max(1.5, inches * camera.pixels[1] / pixels)
    figure, grid = panels(ceil(len(snapshots) / columns), columns, inches, height + 0.3)
    for axes, snapshot in zip(grid.flat, snapshots, strict=False):
        field = surfaces.liquid_field(read_phases(snapshot), surface) if surface else 0 * first
        body = field if phase == "liquid" else -field
        fluid = surfaces.triangles_of(body, camera, PHASE_COLOURS[phase], gloss=0.5)
        picture = surfaces.picture_of(camera, solids, fluid)
        draw_walls(axes, camera, periodic)
        axes.imshow(picture, origin="lower", extent=camera.extent, interpolation="bilinear")
        draw_box(axes, camera, snapshot)
        axes.set(title=snapshot.moment)
    for axes in grid.flat:
        axes.set_axis_off()
    figure.suptitle(title_of(result) + (f": the {phase}" if surface else ""))
    return figure


def draw_if_volume(result: Result, view: View) -> Figures:
    if not result.steps or not snapshots_of(result, 1)[0].is_volume:
        return
    if not find_spec("skimage"):
        print(f"meniscus-plot: warning: {NO_SKIMAGE}", file=sys.stderr)
    else:
        yield "surface.png", draw(result, None, view)
