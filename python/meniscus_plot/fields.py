"""Reads field files, and draws their density, velocity and temperature."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize, PowerNorm
from matplotlib.ticker import EngFormatter, MaxNLocator

from .results import Array, Cut, InputError, open_field_file


class Snapshot:
    """One plane of a field file. Its arrays are indexed [up, right], and solid nodes are NaN."""

    def __init__(self, path: Path, cut: Cut) -> None:
        self.file = open_field_file(path)
        self.step = int(self.file.attrs["step"])
        self.is_si = "units" in self.file.attrs
        grid = [int(last) + 1 for last in self.file["VTKHDF"].attrs["WholeExtent"][1::2]]
        self.grid = grid
        self.across = cut.axis if grid[2] > 1 else 2
        layers = grid[self.across]
        self.layer = layers // 2 if cut.layer is None or grid[2] == 1 else cut.layer
        name = "xyz"[self.across]
        if self.layer >= layers:
            raise InputError(f"--slice is beyond the grid: give {name} from 0 to {layers - 1}")
        # These are the picture's horizontal and vertical axes. If the plane contains y, y points
        # up.
        self.axes = [[2, 1], [0, 2], [0, 1]][self.across]
        self.size = [grid[axis] for axis in self.axes]
        self.is_volume = grid[2] > 1
        self.has_temperature = "temperature" in self.file["VTKHDF/PointData"]
        # Two fluids may have the same density, or the "gas" may be the denser.
        is_immiscible = self.file.attrs.get("model") in ("immiscible", b"immiscible")
        self.phase_field = "liquid_fraction" if is_immiscible else "density"
        self.moment = f"step {self.step}"
        where = str(self.layer)
        if self.is_si:
            self.moment = in_words(self.file.attrs["time"], "s")
            where = in_words(self.layer * self.unit("spacing"), "m")
        self.title = self.moment + (f"\n{name} = {where}" if self.is_volume else "")

    def unit(self, name: str) -> float:
        """Returns a lattice unit, such as that of "density", in the units of the file."""
        return float(self.file.attrs.get(f"unit_{name}", 1))

    def plane(self, name: str) -> Array:
        """Returns the plane of one dataset, without reading the rest of the volume."""
        data = self.file["VTKHDF/PointData"][name]
        if self.grid[self.across] == 1:
            values: Array = np.asarray(data, dtype=float)
        else:
            # A file may leave out the axes that are one node long.
            has_all_axes = data.ndim == (4 if name == "velocity" else 3)
            slower = [n for n in self.grid[self.across + 1 :] if n > 1 or has_all_axes]
            values = np.asarray(data[(slice(None),) * len(slower) + (self.layer,)], dtype=float)
        values = values.reshape(*(self.grid[axis] for axis in sorted(self.axes)[::-1]), -1)
        return values.swapaxes(0, 1) if self.across == 0 else values

    def array(self, name: str) -> Array:
        """Returns a field with NaN at solid nodes. A velocity has its two in-plane components."""
        values: Array = np.where(self.plane("solid") != 0, np.nan, self.plane(name))
        return values[..., self.axes] if name == "velocity" else values[..., 0]


def in_words(value: float, symbol: str) -> str:
    """Returns a text such as "1.25 ms"."""
    return str(EngFormatter(unit=symbol)(float(f"{value:.3g}")))


def mark_lengths(axes: Any, snapshot: Snapshot) -> None:
    """Gives the axes of a picture ticks in metres, or none if it is in lattice units."""
    axes.set(xticks=[], yticks=[])
    if not snapshot.is_si:
        return
    spacing = snapshot.unit("spacing")
    for axis, nodes in zip([axes.xaxis, axes.yaxis], snapshot.size, strict=True):
        end = max(nodes - 1, 1) * spacing
        ticks = [x for x in MaxNLocator(3).tick_values(0, end) if 0 <= x <= end]
        axis.set_ticks([x / spacing for x in ticks], [in_words(x, "m") for x in ticks], fontsize=7)


def draw_density(axes: Any, density: Array, highest: float) -> Any:
    colours = colormaps["Blues"].with_extremes(bad="0.45")
    return axes.imshow(density, origin="lower", cmap=colours, vmin=0, vmax=1.2 * highest)


def temperature_scale(snapshots: list[Snapshot]) -> Normalize:
    """Returns one scale for several snapshots, which spends its colours where most nodes are."""
    values = np.concatenate([snapshot.array("temperature").ravel() for snapshot in snapshots])
    values = values[np.isfinite(values)]
    if values.size == 0:
        return Normalize(0, 1)
    coldest, hottest = values.min(), max(values.max(), values.min() + 1e-6)
    # A thin hot layer at a heater would otherwise leave all the rest in one colour.
    usual = np.clip((np.median(values) - coldest) / (hottest - coldest), 0.05, 0.3)
    return PowerNorm(np.log(0.3) / np.log(usual), coldest, hottest)


def draw_temperature(axes: Any, snapshot: Snapshot, scale: Normalize, surface: float | None) -> Any:
    """Draws the temperature, and a white line at the interface, where the density is `surface`."""
    colours = colormaps["inferno"].with_extremes(bad="0.45")
    picture = axes.imshow(snapshot.array("temperature"), origin="lower", cmap=colours, norm=scale)
    density = snapshot.array("density")
    if surface is None or min(density.shape) < 2:
        return picture
    if (density < surface).any() and (density > surface).any():
        axes.autoscale(False)
        axes.contour(density, levels=[surface], colors="white", linewidths=1.2)
    return picture


def draw_arrows(axes: Any, velocity: Array, across: int, symbol: str = "") -> None:
    """Draws velocity arrows, about `across` of them per row, with the largest speed as a label."""
    stride = max(1, velocity.shape[1] // across)
    y, x = np.mgrid[
        stride // 2 : velocity.shape[0] : stride, stride // 2 : velocity.shape[1] : stride
    ]
    fastest = np.nan_to_num(np.hypot(velocity[..., 0], velocity[..., 1])).max(initial=0)
    if fastest > 1e-10:
        u, v = velocity[y, x, 0], velocity[y, x, 1]
        axes.quiver(x, y, u, v, angles="xy", scale_units="xy", scale=fastest / (1.5 * stride))
        axes.set_xlabel(f"largest speed {fastest:.2g} {symbol}".strip(), fontsize=8)
