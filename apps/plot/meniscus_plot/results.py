"""Reads a result folder."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Record = dict[str, Any]


class InputError(Exception):
    """A folder cannot be drawn. The message names the cause and the fix."""


class Cut(NamedTuple):
    """The plane of a volume to draw: normal to `axis`, at node `layer` or else in the middle."""

    axis: int = 2
    layer: int | None = None


class Result:
    """The result folder of one run, with its summary."""

    def __init__(self, folder: Path, cut: Cut) -> None:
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

    def table(self, name: str) -> dict[str, Array]:
        """Reads one of the run's CSV files, and returns its columns by name."""
        lines = (self.folder / name).read_text(encoding="utf-8-sig").splitlines()
        header = lines[0].split(",")
        rows = [[float(cell) for cell in line.split(",")] for line in lines[1:] if line.strip()]
        return dict(zip(header, np.array(rows).reshape(-1, len(header)).T, strict=True))
