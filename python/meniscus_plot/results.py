"""Reads a result folder."""

import csv
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Record = dict[str, Any]


class InputError(ValueError):
    """The input is wrong. The message names the cause and the fix."""


class Cut(NamedTuple):
    """The plane of a volume to draw: normal to `axis`, at node `layer` or else in the middle."""

    axis: int = 2
    layer: int | None = None


MIDDLE_OF_Z = Cut()
NEWEST_FIELDS_VERSION = 3


def cut_from(text: str) -> Cut:
    if not (parts := re.fullmatch(r"([xyz])(?:=(\d+))?", text.lower().replace(" ", ""))):
        raise InputError("give an axis and perhaps a node, such as y or y=12")
    return Cut("xyz".index(parts[1]), int(parts[2]) if parts[2] else None)


def step_of(file: Path) -> int:
    return int(file.stem.removeprefix("fields_"))


def field_files(folder: Path) -> list[Path]:
    """Returns the field files of a folder, in the order of their time steps."""
    files = [x for x in folder.glob("fields_*.hdf") if re.fullmatch(r"fields_\d{9,}", x.stem)]
    return sorted(files, key=step_of)


def open_field_file(path: Path) -> h5py.File:
    if not path.is_file():
        raise InputError(f"there is no file {path}: give a field file that a run has written")
    try:
        file = h5py.File(path)
        is_whole = "step" in file.attrs and "VTKHDF/PointData/density" in file
        version = int(file.attrs.get("format_version", 0))
    except (OSError, KeyError, RuntimeError):
        is_whole = False
    if not is_whole:
        raise InputError(f"{path} is not a field file: move it out of the folder")
    if version > NEWEST_FIELDS_VERSION:
        raise InputError(f"{path} is from a later release of Meniscus: upgrade this one")
    return file


class Result:
    """The result folder of one run, with its summary."""

    def __init__(self, folder: Path, cut: Cut = MIDDLE_OF_Z) -> None:
        self.folder = folder
        self.cut = cut
        file = folder / "summary.json"
        try:
            self.summary: Record = json.loads(file.read_bytes())
            self.program: str = self.summary["program"]
        except OSError as error:
            raise InputError(
                f"cannot read {file} ({error.strerror}): give a folder that a run has written"
            ) from error
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{file} is not a run's summary: run the program again") from error

    @property
    def is_si(self) -> bool:
        """Whether the results are in SI, and not in lattice units."""
        return "units" in (self.summary.get("parameters") or {})

    @property
    def steps(self) -> list[int]:
        """The steps that have a field file."""
        return [step_of(file) for file in field_files(self.folder)]

    def table(self, name: str) -> dict[str, Array]:
        """Reads one of the run's CSV files, and returns its columns by name."""
        file = self.folder / name
        try:
            text = file.read_text(encoding="utf-8-sig", errors="replace")
        except FileNotFoundError as error:
            raise InputError(f"there is no file {file}: run the program again") from error
        if self.summary.get("outcome") in ("running", "failed"):
            text = text[: text.rfind("\n") + 1]  # the last line may not be whole
        reader = csv.reader(text.splitlines(), skipinitialspace=True)
        header = [name.strip() for name in next(reader, [])]
        try:
            rows = [np.array(row, float).reshape(len(header)) for row in reader if any(row)]
            return dict(zip(header, np.reshape(rows, (-1, len(header))).T, strict=True))
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{file}:{reader.line_num}: each line after the first must have a number for each "
                "column, with commas between them: correct it, or run the program again"
            ) from error

    def field_file(self, step: int | None = None) -> Path:
        """Returns the field file of a step, by default the last."""
        if step is not None and (named := self.folder / f"fields_{step:09}.hdf").exists():
            return named
        files = {step_of(file): file for file in field_files(self.folder)}
        if not files:
            raise InputError(f"{self.folder} has no field file: run the program to its end")
        if step is None:
            return files[max(files)]
        nearest = min(files, key=lambda other: abs(other - step))
        raise InputError(f"{self.folder} has no fields of step {step}: give {nearest} instead")
