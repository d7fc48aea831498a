"""Paints the surfaces of the fluid and the solids, which scikit-image's marching cubes finds.

A body is where its field, indexed [z, y, x], is above 0.
"""

from typing import NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import IdentityTransform
from scipy.ndimage import convolve1d, map_coordinates
from skimage.measure import marching_cubes

from .camera import Camera
from .results import Array

SOLID_COLOUR = "#c9c2b8"
# The solids are translucent, so that the fluid shows within a porous sample.
TRANSLUCENCY = 0.2


class Triangles(NamedTuple):
    """The corners of each triangle in pixels, their colours, and its distance from the eye."""

    corners: Array
    colours: Array
    distance: Array


def blurred(field: Array) -> Array:
    for axis in range(3):
        field = convolve1d(field, [0.25, 0.5, 0.25], axis, mode="nearest")
    return field


def liquid_field(density: Array, surface: float) -> Array:
    """Is above 0 in the liquid. Solid nodes continue the fluid, so that no gap shows at a wall."""
    is_fluid = (density > 0).astype(density.dtype)
    excess = is_fluid * np.clip(density / surface - 1, -1, 1)
    return np.where(is_fluid, excess, blurred(excess) / np.maximum(blurred(is_fluid), 1e-6))


def triangles_of(field: Array, camera: Camera, colour: str, gloss: float = 0) -> Triangles:
    """Returns the part of a body's surface that faces the camera."""
    if not field.max() > 0:
        return Triangles(np.zeros((0, 3, 2)), np.zeros((0, 3, 4)), np.zeros(0))
    # The padding closes the body where the box cuts it.
    padded = np.pad(np.pad(field, 1, mode="edge"), 1, constant_values=-1e3)
    places, faces, normals, _ = marching_cubes(padded, 0)
    places = places - 2
    # The normals of a blurred field do not show the steps of the grid.
    inner = ((places >= 0) & (places <= np.array(field.shape) - 1)).all(axis=1)
    smooth = blurred(field)
    for axis, step in enumerate(np.eye(3)):
        before, after = (
            map_coordinates(smooth, (places[inner] + shift).T, order=1, mode="nearest")
            for shift in (-step, step)
        )
        normals[inner, axis] = before - after
    normals = normals[:, ::-1] / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-30)
    colours = np.insert(camera.shade(normals, colour, gloss), 3, 1, axis=1)

    points = np.clip(places[:, ::-1], camera.corners[0], camera.corners[-1])
    seen = (camera.project(points) - camera.origin) * camera.pixels / camera.span
    one, other = (seen[faces[:, corner]] - seen[faces[:, 0]] for corner in (1, 2))
    faces = faces[one[:, 0] * other[:, 1] > one[:, 1] * other[:, 0]]
    distance = np.linalg.norm(points - camera.eye, axis=1)[faces].mean(axis=1)
    # Nothing lies in front of a cut that faces the camera.
    distance[~inner[faces].any(axis=1)] = 0
    return Triangles(seen[faces], colours[faces], distance)


def solid_triangles(density: Array, camera: Camera) -> Triangles:
    is_solid = (density == 0).astype(density.dtype)
    # The sharp share keeps the solids that are one node thick.
    solids = triangles_of(blurred(is_solid) + is_solid / 4 - 0.625, camera, SOLID_COLOUR)
    # Where the box cuts both, the solid must cover the fluid that continues into it.
    return solids._replace(distance=solids.distance - 0.3)


def painted(camera: Camera, *bodies: Triangles) -> Array:
    """Returns an RGBA image, top row first. The nearer triangles are painted over the others."""
    corners, colours, distance = map(np.concatenate, zip(*bodies, strict=True))
    canvas = RendererAgg(*camera.pixels, dpi=72)
    if distance.size:
        order = np.argsort(-distance)
        canvas.draw_gouraud_triangles(
            canvas.new_gc(), corners[order], colours[order], IdentityTransform()
        )
    return np.asarray(canvas.buffer_rgba(), float) / 255


def picture_of(camera: Camera, solids: Triangles, fluid: Triangles) -> Array:
    """Returns an RGBA image, bottom row first."""
    both, alone = painted(camera, solids, fluid), painted(camera, fluid)
    return np.flipud(both + TRANSLUCENCY * alone[..., 3:] * (alone - both))
