"""Finds a drop's terminal speed and the onset of its migration in meniscus-droplet's histories.

docs/validation.md has the method, and the commands that made its figures.
"""

import argparse
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[np.float64]
COLUMNS = ["step", "scaled_time", "velocity", "scaled_velocity"]
COLUMNS += ["lateral_position", "lateral_velocity", "angular_velocity", "liquid_mass"]


class History:
    def __init__(self, path: Path) -> None:
        """`path` is a history file, or the result folder that contains history.csv."""
        file = path / "history.csv" if path.is_dir() else path
        self.table = cast("NDArray[np.void]", np.genfromtxt(file, delimiter=",", names=True))
        if not set(COLUMNS) <= set(self.table.dtype.names or ()) or self.table.size < 9:
            raise ValueError(
                f"{file} is not a drop's history: give 9 or more lines from meniscus-droplet"
            )
        self.time: Array = self.table["scaled_time"]
        self.speed: Array = -self.table["scaled_velocity"]
        self.offset: Array = np.abs(self.table["lateral_position"])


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


def thin(options: argparse.Namespace) -> None:
    options.out.mkdir(parents=True, exist_ok=True)
    for folder in options.folders:
        table = History(folder).table
        kept = table[table["step"] % options.every == 0]
        lines = [",".join(f"{row[name]:.8g}" for name in COLUMNS) for row in kept]
        file = options.out / f"droplet_{folder.resolve().name}.csv"
        file.write_text("\n".join([",".join(COLUMNS), *lines, ""]))


def terminal(options: argparse.Namespace) -> None:
    figure = Figure(figsize=(9, 3.4), layout="constrained", dpi=110)
    in_time, in_speed = figure.subplots(1, 2)
    for number, (name, *paths) in enumerate(options.launches):
        histories = [History(Path(path)) for path in paths]
        trends = [late_trend(history) for history in histories]
        for path, trend in zip(paths, trends, strict=True):
            print(f"{path}: |U*| {trend.speed:.4f}, d|U*|/dt* {trend.acceleration:+.5f}")
        speed = terminal_speed(*trends)
        print(f"{name}: terminal |U*| {speed:.4f}")
        colour = f"C{number}"
        for history in histories:
            in_time.plot(history.time, history.speed, color=colour)
        in_time.axhline(speed, color=colour, linestyle=":")
        in_speed.plot(*zip(*trends, strict=True), "o-", color=colour, label=f"{name}: {speed:.3f}")
    in_time.set(xlabel="$t^*$", ylabel="$|U^*|$", title="launches, and their terminal speed")
    in_speed.set(xlabel="$|U^*|$", ylabel="$d|U^*|/dt^*$", title="the last third of each")
    in_speed.axhline(0, color="k", linewidth=0.5)
    in_speed.legend(frameon=False, loc="upper right")
    if options.figure:
        figure.savefig(options.figure)


def migration(options: argparse.Namespace) -> None:
    history = History(options.history)
    peak = int(np.argmax(history.speed))
    if history.offset.max() < 1 or peak == len(history.time) - 1:
        raise ValueError("the drop has not yet left the centre line and slowed: resume its run")
    events = {"a node off the centre line": int(np.argmax(history.offset >= 1)), "fastest": peak}
    for event, line in {**events, "at the end": -1}.items():
        print(
            f"{event}: t* {history.time[line]:.1f}, |U*| {history.speed[line]:.3f},"
            f" {history.offset[line]:.1f} nodes off"
        )
    figure = Figure(figsize=(9, 3.4), layout="constrained", dpi=110)
    speed, offset = figure.subplots(1, 2)
    speed.plot(history.time, history.speed)
    speed.set(xlabel="$t^*$", ylabel="$|U^*|$")
    offset.semilogy(history.time, history.offset)
    offset.set(xlabel="$t^*$", ylabel="nodes off the centre line")
    if options.figure:
        figure.savefig(options.figure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="thin|terminal|migration")
    command = commands.add_parser("thin", help="copy every few lines of each run's history")
    command.add_argument("folders", type=Path, nargs="+")
    command.add_argument("--every", type=int, required=True, help="steps between the lines")
    command.add_argument("--out", type=Path, default=Path("docs/data"))
    command.set_defaults(run=thin)
    command = commands.add_parser("terminal", help="the speed between a slow and a fast launch")
    command.add_argument(
        "--launches", nargs=3, action="append", required=True, metavar=("NAME", "SLOW", "FAST")
    )
    command.add_argument("--figure", type=Path)
    command.set_defaults(run=terminal)
    command = commands.add_parser("migration", help="when a drop leaves the centre line")
    command.add_argument("history", type=Path)
    command.add_argument("--figure", type=Path)
    command.set_defaults(run=migration)
    options = parser.parse_args()
    try:
        options.run(options)
    except (OSError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
