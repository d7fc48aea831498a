"""Measures what a whole `meniscus run` costs beyond its steps, and fails if a target is missed.

Run it on a quiet machine. With --before it also compares with the `meniscus` of another build.
The targets of that comparison hold against commit 774ae64, whose set-up and outputs were serial.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from running import Ratio, environment, interleaved_medians, report

FLUID = "[fluid]\nreduced_temperature = 0.7\ntau = 0.8\n[scheme]\nsource = 'improved'\n"


def drop(size: list[int], steps: int, history_every: int) -> str:
    return (
        f"[domain]\nsize = {size}\n{FLUID}[run]\nsteps = {steps}\n"
        f"[output]\nhistory_every = {history_every}\ntrack_drop = true\n"
        f"[[liquid]]\nshape = 'ball'\ncenter = {[x / 2 for x in size]}\nradius = {size[0] / 4}\n"
    )


def spheres(side: int, count: int, radius: float) -> str:
    """Returns a case of no steps, in which liquid fills a third of a random pack of spheres."""
    places = random.Random(1)
    centers = [[round(places.uniform(0, side), 2) for _ in range(3)] for _ in range(count)]
    return (
        f"[domain]\nsize = {[side] * 3}\n{FLUID}[run]\nsteps = 0\n"
        f"[[liquid]]\nshape = 'box'\nmin = [0, 0, 0]\nmax = {[side, side // 3, side]}\n"
    ) + "".join(
        f"[[solid]]\nshape = 'ball'\ncenter = {center}\nradius = {radius}\ncontact_angle = 60\n"
        for center in centers
    )


class Timer:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options

    def seconds(self, program: Path, case: str) -> float:
        """Returns the wall time of one run, from the start of the program to its end."""
        with tempfile.TemporaryDirectory(dir=self.options.folder) as folder:
            Path(folder, "case.toml").write_text(case)
            command = [str(program.resolve()), "run", "case.toml", "--out", "out", "--quiet"]
            os.sync()
            start = time.perf_counter()
            subprocess.run(command, cwd=folder, env=environment(self.options.threads), check=True)
            return time.perf_counter() - start

    def medians(self, *runs: tuple[Path, str]) -> list[float]:
        measurements = [partial(self.seconds, *run) for run in runs]
        return interleaved_medians(self.options.rounds, *measurements)


def cost_of_the_history(timer: Timer, program: Path) -> Iterator[Ratio]:
    none, default, dense = timer.medians(
        *((program, drop([768, 768], 2000, every)) for every in (0, 100, 10))
    )
    yield Ratio("768x768, 2000 steps, no history: seconds", none)
    yield Ratio("the default history over none", default / none, most=1.03)
    yield Ratio("a history every 10 steps over none", dense / none, most=1.3)


def growth_of_the_set_up(timer: Timer, program: Path) -> Iterator[Ratio]:
    small, large = timer.medians((program, spheres(64, 300, 4)), (program, spheres(128, 2400, 4)))
    yield Ratio("8 times the nodes and spheres: time over 8", large / small / 8, most=1)


def cost_of_the_set_up(timer: Timer, program: Path, before: Path | None) -> Iterator[Ratio]:
    for name, case, target in [
        ("one step on 128^3", drop([128] * 3, 1, 100), 3),
        ("300 spheres in 64^3", spheres(64, 300, 4), 10),
        ("300 spheres in 128^3", spheres(128, 300, 8), 10),
    ]:
        now, *earlier = timer.medians(*((one, case) for one in (program, before) if one))
        yield Ratio(f"{name}: seconds", now)
        if earlier:
            yield Ratio(f"{name}: times faster than before", earlier[0] / now, target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[1] / "build/bin/meniscus"
    parser.add_argument("--program", type=Path, default=default, help="the meniscus to time")
    parser.add_argument("--before", type=Path, help="another meniscus to compare with")
    parser.add_argument("--folder", type=Path, help="on the file system to write to")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--rounds", type=int, default=5, help="how often each run is timed")
    options = parser.parse_args()
    timer = Timer(options)
    sys.exit(
        report(
            cost_of_the_history(timer, options.program),
            growth_of_the_set_up(timer, options.program),
            cost_of_the_set_up(timer, options.program, options.before),
        )
    )


if __name__ == "__main__":
    main()
