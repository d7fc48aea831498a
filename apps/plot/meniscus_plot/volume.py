"""Draws the liquid's surface and the solids of a three-dimensional run in perspective."""

from itertools import combinations
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from .fields import Snapshot, in_words
from .rays import Camera, Field, Hits, blurred, trace
from .results import Array, InputError, Result
from .run import interface_density, snapshots_of, title_of
from .style import Figures, panels

AZIMUTH, ELEVATION = 30.0, 22.0
PHASE_COLOURS = {"liquid": "#2b8fd6", "gas": "#f2a93b"}
# A larger volume is thinned out, since a picture could not show its nodes anyway.
MOST_NODES = 256


class View(NamedTuple):
    """The camera's angles in degrees, and the phase to draw, by default the scarcer one."""

    azimuth: float = AZIMUTH
    elevation: float = ELEVATION
    phase: str | None = None


def read_density(snapshot: Snapshot) -> Field:
    """Returns the density, indexed [z, y, x], which is 0 at solid nodes."""
    data = snapshot.file["VTKHDF/PointData/density"]
    stride = ceil(max(snapshot.grid) / MOST_NODES)
    values = data[(slice(None, None, stride),) * data.ndim]
    return np.asarray(values, np.float32).reshape([ceil(n / stride) for n in snapshot.grid[::-1]])


def liquid_field(density: Field, surface: float) -> Field:
    """Is above 0 in the liquid. Solid nodes continue the fluid, so that no gap shows at a wall."""
    is_fluid = (density > 0).astype(np.float32)
    excess = is_fluid * np.clip(density / np.float32(surface) - 1, -1, 1)
    continued = blurred(excess) / np.maximum(blurred(is_fluid), np.float32(1e-6))
    return np.where(is_fluid, excess, continued).astype(np.float32)


def shaded(hits: Hits, camera: Camera, colour: str, gloss: float = 0) -> Array:
    light = 0.62 * camera.back + 0.68 * camera.up - 0.39 * camera.right
    between = (light + camera.back) / np.linalg.norm(light + camera.back)
    diffuse = 0.4 + 0.65 * np.maximum(hits.normal @ light, 0)
    shine = gloss * np.maximum(hits.normal @ between, 0) ** 40
    return np.asarray(np.minimum(diffuse[:, None] * to_rgb(colour) + shine[:, None], 1))


def background(result: Result, camera: Camera) -> Array:
    """Shades those far sides of the box which are not periodic."""
    periodic = (result.summary.get("parameters") or {}).get("domain", {}).get("periodic", True)
    is_closed = np.abs(camera.exit.normal) @ ~np.broadcast_to(periodic, 3) > 0
    colour = 0.6 + 0.35 * shaded(camera.exit, camera, "white")
    return np.where((camera.meets_box & is_closed)[:, None], colour, 1.0)


def picture_of(camera: Camera, behind: Array, solids: Hits, fluid: Hits, phase: str) -> Array:
    """The solids are translucent, so that the fluid shows within a porous sample."""
    has_solid = np.isfinite(solids.distance)[:, None]
    has_fluid = np.isfinite(fluid.distance)[:, None]
    of_solid = shaded(solids, camera, "#c9c2b8")
    of_fluid = shaded(fluid, camera, PHASE_COLOURS[phase], gloss=0.5)
    is_covered = has_solid & (solids.distance <= fluid.distance)[:, None]
    of_fluid = np.where(is_covered, 0.8 * of_solid + 0.2 * of_fluid, of_fluid)
    colours = np.where(has_fluid, of_fluid, np.where(has_solid, of_solid, behind))
    return colours.reshape(*camera.shape, 3)


def draw_box(axes: Any, camera: Camera, snapshot: Snapshot) -> None:
    """Draws the edges of the box behind the fluid, and gives the lengths of three of them."""
    low, seen = camera.corners[0], camera.project(camera.corners)
    faces_camera = np.where(camera.corners == low, camera.eye < low, camera.eye > camera.corners)
    outermost: dict[int, Array] = {}
    for pair in map(list, combinations(range(8), 2)):
        along = np.flatnonzero(np.ptp(camera.corners[pair], axis=0))
        if len(along) > 1:
            continue
        axis, middle = int(along[0]), seen[pair].mean(axis=0)
        is_visible = np.delete(faces_camera[pair[0]], axis).any()
        axes.plot(*seen[pair].T, color="0.4", linewidth=0.5, alpha=0.8 if is_visible else 0.15)
        key = 0 if axis == 1 else 1
        if axis not in outermost or middle[key] < outermost[axis][key]:
            outermost[axis] = middle
    for axis, middle in outermost.items():
        nodes = snapshot.grid[axis]
        length = in_words(nodes * snapshot.unit("spacing"), "m") if snapshot.is_si else nodes
        side = "right" if middle[0] < 0 else "left"
        axes.text(*middle, f" {'xyz'[axis]}: {length} ", fontsize=7, ha=side, va="top")


def scarcer_phase(result: Result) -> str:
    first = Snapshot(result.field_file(result.steps[0]), result.cut)
    density = read_density(first)
    is_liquid = density[density > 0] > (interface_density(result, first) or np.inf)
    return "gas" if is_liquid.mean() > 0.5 else "liquid"


def draw(result: Result, step: int | None, view: View) -> Figure:
    """Draws one step, or without one up to six."""
    if step is None:
        snapshots = snapshots_of(result)
    else:
        snapshots = [Snapshot(result.field_file(step), result.cut)]
    if not snapshots[0].is_volume:
        raise InputError(f"{result.folder} is from a run in two dimensions: draw its snapshots")
    is_solid = (read_density(snapshots[0]) == 0).astype(np.float32)
    pixels, inches = (640, 5.5) if len(snapshots) == 1 else (380, 3.6)
    camera = Camera(np.array(is_solid.shape[::-1], float), view.azimuth, view.elevation, pixels)
    # The sharp share keeps the solids that are one node thick.
    solids = trace((blurred(is_solid) + is_solid / 4 - 0.625).astype(np.float32), camera)
    behind = background(result, camera)
    surface = interface_density(result, snapshots[0])
    phase = view.phase or scarcer_phase(result)
    columns = len(snapshots) if len(snapshots) < 4 else ceil(len(snapshots) / 2)
    height = max(1.5, inches * camera.shape[0] / pixels)
    figure, grid = panels(ceil(len(snapshots) / columns), columns, inches, height + 0.3)
    for axes, snapshot in zip(grid.flat, snapshots, strict=False):
        field = liquid_field(read_density(snapshot), surface) if surface else 0 * is_solid
        fluid = trace(field if phase == "liquid" else -field, camera)
        picture = picture_of(camera, behind, solids, fluid, phase)
        axes.imshow(picture, origin="lower", extent=camera.extent, interpolation="bilinear")
        draw_box(axes, camera, snapshot)
        axes.set(title=snapshot.moment)
    for axes in grid.flat:
        axes.set_axis_off()
    figure.suptitle(title_of(result) + (f": the {phase}" if surface else ""))
    return figure


def draw_if_volume(result: Result, view: View) -> Figures:
    if result.steps and snapshots_of(result, 1)[0].is_volume:
        yield "surface.png", draw(result, None, view)
