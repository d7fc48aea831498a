"""Checks that time grows no faster than the job, by timing each job at two sizes.

Each ratio is the time for ten times the size, over ten times the time for the size itself. It is 1
for a time that is proportional to the size, and 10 for one that grows with its square.
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from running import Ratio, environment, interleaved_medians, report

FLUID = "fluid.reduced_temperature = 0.8\n"
HEAT = "[heat]\nspecific_heat = 6\nliquid_diffusivity = 0.05\ngas_diffusivity = 0.05\n"


def nozzles(count: int) -> str:
    text = f"domain.size = [{12 * count}, 32]\ndomain.periodic = [true, false]\n{FLUID}"
    text += 'run.steps = 2\n[[side]]\nat = "y+"\ntype = "outflow"\n'
    for i in range(count):
        text += '[[side]]\nat = "y-"\ntype = "velocity"\nvelocity = [0, 0.01]\nphase = "liquid"\n'
        text += f'profile = "parabolic"\nshape = "ball"\ncenter = [{12 * i + 6}, 0]\nradius = 3\n'
    return text


def pillars(count: int, keys: str) -> str:
    across = math.isqrt(count - 1) + 1
    text = f"domain.size = {[10 * across] * 2}\n{FLUID}run.steps = 2\n"
    for i in range(count):
        center = [10 * (i % across) + 5, 10 * (i // across) + 5]
        text += f'[[solid]]\nshape = "ball"\ncenter = {center}\nradius = 2.5\n{keys.format(i)}\n'
    return text


def named_solids(count: int) -> str:
    return pillars(count, 'name = "pillar{}"')


def heaters(count: int) -> str:
    return pillars(count, 'name = "h{}"\nheat_flux = 1e-6') + HEAT


def field_files(count: int) -> str:
    return f"domain.size = [16, 16]\n{FLUID}run.steps = {count - 1}\noutput.fields_every = 1\n"


JOBS = {
    "nozzles": (nozzles, 200),
    "named solids": (named_solids, 1000),
    "named heaters": (heaters, 1000),
    "field files": (field_files, 500),
}


def timer(program: Path, threads: int, case: str) -> Callable[[], float]:
    """Returns a function that times a run and its resumption."""

    def measure() -> float:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "case.toml").write_text(case)
            command = [str(program.resolve()), "run", "case.toml", "--quiet"]
            start = time.perf_counter()
            for flags in [[], ["--resume"]]:
                subprocess.run(
                    command + flags,
                    cwd=folder,
                    env=environment(threads),
                    stderr=subprocess.DEVNULL,
                    check=True,
                )
            return time.perf_counter() - start

    return measure


def ratios(options: argparse.Namespace) -> Iterator[Ratio]:
    def seconds(*cases: str) -> list[float]:
        timers = [timer(options.program, options.threads, case) for case in cases]
        return interleaved_medians(options.rounds, *timers)

    for name, (case_of, size) in JOBS.items():
        small, large = seconds(case_of(size), case_of(10 * size))
        yield Ratio(f"{size} {name}: seconds", small)
        yield Ratio(f"{10 * size} {name}: growth", large / small / 10, most=1.5)
    named, unnamed = seconds(named_solids(10_000), pillars(10_000, ""))
    yield Ratio("10000 solids: named over unnamed", named / unnamed, most=2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[1] / "build/bin/meniscus"
    parser.add_argument("--program", type=Path, default=default, help="the meniscus to run")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--rounds", type=int, default=3, help="how often each run is timed")
    sys.exit(report(ratios(parser.parse_args())))


if __name__ == "__main__":
    main()
