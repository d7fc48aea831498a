"""Loads what a run has written. The values are in the units of its case."""

import dataclasses
import os
from functools import cached_property
from pathlib import Path

import h5py
import numpy as np
from meniscus_plot import results

from .fields import Array, Fields
from .parameters import Units


def read_fields(path: str | os.PathLike[str], dimension: int | None = None) -> Fields:
    """Reads a field file. The values are in SI if the file is.

    A grid with one node along z is taken as a plane, unless `dimension` is 3 or it flows along z.
    """
    with results.open_field_file(Path(path)) as file:
        return _fields_in(file, dimension)


def _fields_in(file: h5py.File, dimension: int | None) -> Fields:
    size = [int(last) + 1 for last in file["VTKHDF"].attrs["WholeExtent"][1::2]]
    arrays = file["VTKHDF/PointData"]
    velocity = np.asarray(arrays["velocity"])
    is_volume = size[2] > 1 or dimension == 3 or velocity[..., 2].any()
    shape = size[::-1] if is_volume else size[1::-1]

    def scalar(name: str) -> Array | None:
        return np.asarray(arrays[name], dtype=float).reshape(shape) if name in arrays else None

    units = None
    if "units" in file.attrs:
        names = [member.name for member in dataclasses.fields(Units)]
        units = Units(**{name: float(file.attrs[f"unit_{name}"]) for name in names})
    return Fields(
        np.reshape(arrays["density"], shape),
        velocity.reshape(*shape, 3)[..., : len(shape)],
        scalar("temperature"),
        pressure=scalar("pressure"),
        step=int(file.attrs["step"]),
        units=units,
        is_si=units is not None,
    )


class Result(results.Result):
    """A result folder, with its `summary` as a dictionary. `table` reads any of its CSV files."""

    def __repr__(self) -> str:
        return f"<Result of {self.program} in {self.folder}, with {len(self.steps)} field files>"

    def __fspath__(self) -> str:
        return str(self.folder)

    @cached_property
    def history(self) -> dict[str, Array]:
        """The columns of history.csv, by name."""
        return self.table("history.csv")

    def fields(self, step: int | None = None) -> Fields:
        """Reads the fields of a step, by default the last."""
        size = (self.summary.get("parameters") or {}).get("domain", {}).get("size", ())
        return read_fields(self.field_file(step), len(size) or None)


def load(folder: str | os.PathLike[str]) -> Result:
    """Opens the result folder of any of the programs, or of `run_case`."""
    return Result(Path(folder))
