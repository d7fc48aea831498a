"""Reads meniscus-droplet's histories, and finds the trends of a drop's speed and offset in them."""

from pathlib import Path
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
COLUMNS = ["step", "scaled_time", "velocity", "scaled_velocity"]
COLUMNS += ["lateral_position", "lateral_velocity", "angular_velocity", "liquid_mass"]


class History:
    def __init__(self, path: Path, last_step: float = np.inf) -> None:
        """`path` is a history file, or the result folder that contains history.csv."""
        file = path / "history.csv" if path.is_dir() else path
        try:
            table = cast("NDArray[np.void]", np.genfromtxt(file, delimiter=",", names=True))
        except (IndexError, ValueError) as error:
            raise ValueError(
                f"{file} is empty, or is not a table with commas: give an unedited history"
            ) from error
        if set(COLUMNS) <= set(table.dtype.names or ()):
            table = table[table["step"] <= last_step]
        if not set(COLUMNS) <= set(table.dtype.names or ()) or table.size < 9:
            raise ValueError(
                f"{file} is not a drop's history: give 9 or more lines from meniscus-droplet"
            )
        if not all(np.isfinite(table[name]).all() for name in COLUMNS):
            raise ValueError(f"{file} has a value that is not a number: give an unedited history")
        self.table = table
        self.step: Array = table["step"]
        self.time: Array = table["scaled_time"]
        self.speed: Array = -table["scaled_velocity"]
        self.position: Array = table["lateral_position"]
        self.offset: Array = np.abs(self.position)

    def speed_unit(self) -> float:
        """Returns the speed in nodes per step at which |U*| is 1."""
        return float(self.table["velocity"][-1] / self.table["scaled_velocity"][-1])


class Trend(NamedTuple):
    speed: float
    acceleration: float


def late_trend(history: History) -> Trend:
    """Returns the mean speed and the acceleration over the last third of a run.

    The run must be long enough for the gas to have adjusted to the drop's launch by then.
    """
    late = history.time >= 2 / 3 * history.time[-1]
    slope = np.polyfit(history.time[late], history.speed[late], 1)[0]
    return Trend(float(history.speed[late].mean()), float(slope))


def terminal_speed(one: Trend, other: Trend) -> float:
    """Returns the speed at which the acceleration is zero, by linear interpolation of two runs."""
    if one.acceleration * other.acceleration >= 0:
        raise ValueError(
            "the launches must lie on either side of the terminal speed: "
            "give one run that speeds up and one that slows down"
        )
    share = one.acceleration / (one.acceleration - other.acceleration)
    return one.speed + share * (other.speed - one.speed)
