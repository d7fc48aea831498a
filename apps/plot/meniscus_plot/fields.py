"""Reads field files, and draws one."""

from pathlib import Path
from typing import Any

import h5py
import numpy as np
from matplotlib import colormaps

from .results import Array, InputError


class Snapshot:
    """One field file. Its arrays are indexed [z, y, x], and solid nodes are NaN."""

    def __init__(self, path: Path) -> None:
        try:
            self.file = h5py.File(path)
        except OSError as error:
            raise InputError(f"{path} is not a field file: move it out of the folder") from error
        self.step = int(self.file.attrs["step"])
        self.size = [int(last) + 1 for last in self.file["VTKHDF"].attrs["WholeExtent"][1::2]]

    def array(self, name: str) -> Array:
        data = self.file["VTKHDF/PointData"]
        shape = self.size[::-1] + ([3] if name == "velocity" else [])
        values: Array = np.asarray(data[name], dtype=float).reshape(shape)
        values[np.asarray(data["solid"]).reshape(self.size[::-1]) != 0] = np.nan
        return values


def field_files(folder: Path) -> list[Path]:
    """In the order of their steps."""
    return sorted(folder.glob("fields_[0-9]*.hdf"), key=lambda file: (len(file.name), file.name))


def draw_density(axes: Any, density: Array, highest: float) -> Any:
    colours = colormaps["Blues"].with_extremes(bad="0.45")
    return axes.imshow(density, origin="lower", cmap=colours, vmin=0, vmax=1.2 * highest)


def draw_arrows(axes: Any, velocity: Array, across: int) -> None:
    """About `across` arrows along x; the components are those of the picture's own axes."""
    stride = max(1, velocity.shape[1] // across)
    y, x = np.mgrid[
        stride // 2 : velocity.shape[0] : stride, stride // 2 : velocity.shape[1] : stride
    ]
    fastest = np.nanmax(np.hypot(velocity[..., 0], velocity[..., 1]), initial=0)
    if fastest > 1e-10:
        u, v = velocity[y, x, 0], velocity[y, x, 1]
        axes.quiver(x, y, u, v, angles="xy", scale_units="xy", scale=fastest / (1.5 * stride))
