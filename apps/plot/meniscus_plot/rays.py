"""Finds where the rays of a camera first enter a body that is given on a grid.

Points are (x, y, z) in nodes, and a body is where its field, indexed [z, y, x], is above 0.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .results import Array

Field = NDArray[np.float32]


class Hits(NamedTuple):
    """For each ray, the distance to a surface or else infinity, and the surface's normal."""

    distance: Array
    normal: Array


class Camera:
    """Looks at the centre of a box of `size` nodes, with y upwards. The angles are in degrees."""

    def __init__(self, size: Array, azimuth: float, elevation: float, pixels: int) -> None:
        turn, tilt = np.radians([azimuth, elevation])
        self.back = np.array(
            [np.sin(turn) * np.cos(tilt), np.sin(tilt), np.cos(turn) * np.cos(tilt)]
        )
        self.right = np.array([np.cos(turn), 0, -np.sin(turn)])
        self.up = np.cross(self.back, self.right)
        self.size = size
        self.eye = (size - 1) / 2 + 1.8 * np.linalg.norm(size) * self.back
        self.corners = np.indices((2, 2, 2)).reshape(3, -1).T * size - 0.5
        seen = self.project(self.corners)
        low, high = seen.min(axis=0), seen.max(axis=0)
        self.extent = (low[0], high[0], low[1], high[1])
        counts = np.ceil(pixels * (high - low) / (high - low).max()).astype(int)
        across, up = np.meshgrid(*map(np.linspace, low, high, counts))
        self.shape = across.shape
        rays = across.reshape(-1, 1) * self.right + up.reshape(-1, 1) * self.up - self.back
        self.rays = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        with np.errstate(divide="ignore"):
            to_faces = np.stack([(x - self.eye) / self.rays for x in self.corners[[0, -1]]])
        self.entry = self._on_faces(to_faces.min(axis=0), to_faces.min(axis=0).argmax(axis=1))
        self.exit = self._on_faces(to_faces.max(axis=0), to_faces.max(axis=0).argmin(axis=1))
        self.meets_box = self.entry.distance < self.exit.distance

    def _on_faces(self, distances: Array, axis: NDArray[np.intp]) -> Hits:
        return Hits(distances[np.arange(len(axis)), axis], -np.eye(3)[axis] * np.sign(self.rays))

    def project(self, points: Array) -> Array:
        """Returns where points appear in the picture, whose bounds are `extent`."""
        offsets = points - self.eye
        across_and_up = offsets @ np.stack([self.right, self.up], axis=1)
        return np.asarray(across_and_up / -(offsets @ self.back)[:, None])


def interpolate(field: Field, points: Array) -> Array:
    last = np.array(field.shape[::-1]) - 1
    inside = np.clip(points, 0, last)
    low = inside.astype(int)
    high, share = np.minimum(low + 1, last), inside - low
    total = np.zeros(len(points))
    for corner in np.ndindex(2, 2, 2):
        x, y, z = np.where(corner, high, low).T
        total += np.where(corner, share, 1 - share).prod(axis=1) * field[z, y, x]
    return total


def with_neighbours(field: Field, axis: int) -> list[Field]:
    """Returns the field, and the field at the previous and at the next node along an axis."""
    nodes = np.arange(field.shape[axis])
    return [field, *(field.take(nodes + shift, axis, mode="clip") for shift in (-1, 1))]


def blurred(field: Field) -> Field:
    for axis in range(3):
        own, before, after = with_neighbours(field, axis)
        field = (own + own + before + after) / np.float32(4)
    return field


def march(field: Field, camera: Camera) -> Array:
    """Returns how far each ray goes before it is inside the body."""
    stride = 0.7
    # Interpolation is slow, and is needed only next to the body.
    widened = field
    for axis in range(3):
        widened = np.maximum.reduce(with_neighbours(widened, axis))
    is_near = widened > 0
    found = np.full(len(camera.rays), np.inf)
    going = np.flatnonzero(camera.meets_box)
    distance = camera.entry.distance[going]
    while going.size:
        points = camera.eye + distance[:, None] * camera.rays[going]
        x, y, z = np.clip(points + 0.5, 0, camera.size - 1).astype(int).T
        is_inside = is_near[z, y, x]
        is_inside[is_inside] = interpolate(field, points[is_inside]) > 0
        found[going[is_inside]] = distance[is_inside]
        goes_on = ~is_inside & (distance + stride < camera.exit.distance[going])
        going, distance = going[goes_on], distance[goes_on] + stride
    crossing = np.flatnonzero(np.isfinite(found) & (found > camera.entry.distance))
    for _ in range(4):
        stride /= 2
        points = camera.eye + (found[crossing, None] - stride) * camera.rays[crossing]
        found[crossing] -= stride * (interpolate(field, points) > 0)
    return found


def trace(field: Field, camera: Camera) -> Hits:
    """Where the box cuts the body, the normal is that of the box."""
    distance = march(field, camera)
    normal = camera.entry.normal.copy()
    crossing = np.flatnonzero(np.isfinite(distance) & (distance > camera.entry.distance))
    points = camera.eye + distance[crossing, None] * camera.rays[crossing]
    smooth = blurred(field)
    fall = np.stack(
        [interpolate(smooth, points - x) - interpolate(smooth, points + x) for x in np.eye(3)], 1
    )
    normal[crossing] = fall / (np.linalg.norm(fall, axis=1, keepdims=True) + 1e-30)
    return Hits(distance, normal)
