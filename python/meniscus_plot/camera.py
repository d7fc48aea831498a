"""Shows a box of nodes in perspective. Points are (x, y, z) in nodes."""

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb

from .fields import Snapshot, in_words
from .results import Array


class Camera:
    """Looks at the centre of a box of `size` nodes, with y upwards. The angles are in degrees."""

    def __init__(self, size: Array, azimuth: float, elevation: float, pixels: int) -> None:
        turn, tilt = np.radians([azimuth, elevation])
        self.back = np.array(
            [np.sin(turn) * np.cos(tilt), np.sin(tilt), np.cos(turn) * np.cos(tilt)]
        )
        self.right = np.array([np.cos(turn), 0, -np.sin(turn)])
        self.up = np.cross(self.back, self.right)
        self.eye = (size - 1) / 2 + 1.8 * np.linalg.norm(size) * self.back
        self.corners = np.indices((2, 2, 2)).reshape(3, -1).T * size - 0.5
        seen = self.project(self.corners)
        self.origin, self.span = seen.min(axis=0), np.ptp(seen, axis=0)
        self.extent = np.stack([self.origin, self.origin + self.span], axis=1).ravel()
        self.pixels = np.ceil(pixels * self.span / self.span.max()).astype(int)

    def project(self, points: Array) -> Array:
        """Returns where points appear in the picture, whose bounds are `extent`."""
        offsets = points - self.eye
        across_and_up = offsets @ np.stack([self.right, self.up], axis=1)
        return np.asarray(across_and_up / -(offsets @ self.back)[:, None])

    def shade(self, normals: Array, colour: str, gloss: float = 0) -> Array:
        """Returns the colours of a surface that is lit from the camera's upper left."""
        light = 0.62 * self.back + 0.68 * self.up - 0.39 * self.right
        between = (light + self.back) / np.linalg.norm(light + self.back)
        diffuse = 0.4 + 0.65 * np.maximum(normals @ light, 0)
        shine = gloss * np.maximum(normals @ between, 0) ** 40
        return np.asarray(np.minimum(diffuse[:, None] * to_rgb(colour) + shine[:, None], 1))


def draw_walls(axes: Any, camera: Camera, periodic: Any) -> None:
    """Shades those far sides of the box which are not periodic."""
    for axis in np.flatnonzero(~np.broadcast_to(periodic, 3)):
        for place, inward in zip(camera.corners[[0, -1], axis], [1, -1], strict=True):
            if inward * (camera.eye[axis] - place) > 0:
                side = camera.corners[camera.corners[:, axis] == place][[0, 1, 3, 2]]
                (white,) = camera.shade(inward * np.eye(3)[[axis]], "white")
                axes.fill(*camera.project(side).T, facecolor=0.6 + 0.35 * white, zorder=-1)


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
