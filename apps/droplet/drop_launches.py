"""Launches a drop with meniscus-droplet until two runs lie on either side of its terminal speed."""

import contextlib
import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

from drop_growth import SMALL_OFFSET, UnresolvedError, growth_rate
from drop_history import History, late_trend

# Each new launch aims this far beyond the estimated terminal speed.
MARGIN = 0.02
# The drag is taken as linear in the speed only within this share of the terminal speed.
WIDEST_GAP = 0.08
MOST_LAUNCHES = 6
# For its growth rate, a launch is continued to at most this many times its steps.
LONGEST_RUN = 5


@dataclass(frozen=True)
class Launch:
    speed: float
    history: History
    free_fall: float
    """d|U*|/dt* with no drag."""

    def estimate(self) -> float:
        """Returns the terminal |U*| if the drag is proportional to the speed."""
        trend = late_trend(self.history)
        return trend.speed / (1 - trend.acceleration / self.free_fall)

    def gap(self) -> float:
        return late_trend(self.history).speed / self.estimate() - 1

    def next_speed(self) -> float:
        """Returns a launch speed that should end just on the other side of the terminal speed."""
        terminal, unit = self.estimate(), self.history.speed_unit()
        # A launch loses some speed to the gas, which starts at rest. The late trend, traced back
        # to the start, tells how much.
        elapsed = 5 / 6 * self.history.time[-1] * self.free_fall / terminal
        start = terminal * (1 + self.gap() * math.exp(elapsed))
        aim = terminal * (1 - math.copysign(MARGIN, self.gap()) * math.exp(min(elapsed, 1)))
        return self.speed + (aim - start) * unit


@dataclass(frozen=True)
class Launcher:
    """Runs meniscus-droplet in subfolders of `out`, and continues the runs that it finds there."""

    command: list[str]
    out: Path
    steps: int
    offset: float

    def run(self, folder: Path, *flags: object) -> None:
        earlier = "--resume" if (folder / "checkpoint.h5").exists() else "--overwrite"
        words = [*self.command, *map(str, flags), "--out", str(folder), earlier, "--json"]
        subprocess.run(words, check=True, stdout=subprocess.DEVNULL)

    def fall(self, speed: float, steps: int) -> Path:
        """Runs a launch until it has at least `steps`, and returns its folder."""
        folder = self.out / f"at-{speed:g}"
        flags = ["--launch-speed", speed, "--offset", self.offset, "--steps", steps]
        self.run(folder, *flags, "--settled", self.out / "settled" / "settled.h5")
        return folder

    def launch(self, speed: float) -> Launch:
        speed = float(f"{speed:.4g}")
        folder = self.fall(speed, self.steps)
        history = History(folder, self.steps)
        if history.offset.max() > SMALL_OFFSET:
            raise ValueError(
                f"the drop of {folder} has left the centre line: give a smaller --offset, and"
                " another --out"
            )
        fall = json.loads((folder / "summary.json").read_text())["fall"]
        return Launch(speed, history, (fall["liquid_density"] / fall["gas_density"] - 1) ** -0.5)

    def bracket(self, first_speed: float, settled: Path | None) -> list[Launch]:
        """Returns two launches on either side of the terminal speed, with the nearer one first."""
        self.run(self.out / "settled", "--steps", 0, *(["--settled", settled] if settled else []))
        earlier = sorted(float(folder.name[3:]) for folder in self.out.glob("at-*"))
        launches = [self.launch(speed) for speed in earlier or [first_speed]]
        while True:
            launches.sort(key=lambda launch: abs(launch.gap()))
            nearest = launches[0]
            for other in launches[1:]:
                if other.gap() * nearest.gap() < 0 and abs(other.gap()) <= WIDEST_GAP:
                    return [nearest, other]
            if len(launches) >= MOST_LAUNCHES:
                raise ValueError(
                    f"{len(launches)} launches do not enclose a terminal speed: give more --steps"
                )
            launches.append(self.launch(nearest.next_speed()))

    def growth(self, launch: Launch) -> float:
        """Continues a launch until the growth rate of its offset is resolved, and returns that."""
        for halves in range(2, 2 * LONGEST_RUN):
            with contextlib.suppress(UnresolvedError):
                return self.growth_after(launch, halves * self.steps // 2)
        return self.growth_after(launch, LONGEST_RUN * self.steps)

    def growth_after(self, launch: Launch, steps: int) -> float:
        return growth_rate(History(self.fall(launch.speed, steps), steps))
