"""Measures the set-up of 256^3 nodes from a mesh of a million triangles. The target is a minute.

The time runs from the start of `meniscus run` to the first line of its history, so it includes
reading the mesh, finding the walls and laying the initial state.
"""

import argparse
import math
import os
import random
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from running import Ratio, environment, report

SIDE = 256
CASE = f"domain.size = {[SIDE] * 3}\nfluid.reduced_temperature = 0.7\nrun.steps = 0\n"
SOLID = "[[solid]]\nshape = 'mesh'\nfile = 'part.stl'\ncontact_angle = 60\n"
LIQUID = "[[liquid]]\nshape = 'mesh'\nfile = 'part.stl'\n"


def sphere(center: Sequence[float], radius: float, rings: int) -> Iterator[bytes]:
    """Yields the 4 rings (rings - 1) triangles of a sphere, as records of binary STL."""

    def point(ring: int, sector: int) -> list[float]:
        across = math.sin(math.pi * (ring % rings) / rings)
        angle = math.pi * sector / rings
        unit = across * math.cos(angle), across * math.sin(angle), math.cos(math.pi * ring / rings)
        return [c + radius * u for c, u in zip(center, unit, strict=True)]

    points = [[point(i, j) for j in range(2 * rings)] for i in range(rings + 1)]
    for i in range(rings):
        for j in range(2 * rings):
            a, b, c, d = points[i][j - 1], points[i + 1][j - 1], points[i + 1][j], points[i][j]
            if i + 1 < rings:
                yield struct.pack("<12x9f2x", *a, *b, *c)
            if i > 0:
                yield struct.pack("<12x9f2x", *a, *c, *d)


def one_sphere() -> list[bytes]:
    return list(sphere([127.3, 128.1, 126.6], 100, 501))


def overlapping_grains() -> list[bytes]:
    places = random.Random(1)
    centers = [[places.uniform(0, SIDE) for _ in range(3)] for _ in range(100)]
    return [record for center in centers for record in sphere(center, 32, 51)]


CASES = {
    "solid": (one_sphere, SOLID),
    "liquid": (one_sphere, LIQUID),
    "grains": (overlapping_grains, SOLID),
}


def seconds_to_start(program: Path, threads: int, name: str) -> float:
    mesh, body = CASES[name]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        records = mesh()
        (folder / "part.stl").write_bytes(struct.pack("<80xI", len(records)) + b"".join(records))
        (folder / "case.toml").write_text(CASE + body)
        command = [str(program.resolve()), "run", "case.toml", "--out", "out", "--quiet"]
        start = time.perf_counter()
        with subprocess.Popen(command, cwd=folder, env=environment(threads)) as run:
            while not (folder / "out/history.csv").exists():
                if run.poll() is not None:
                    sys.exit(f"the case '{name}' failed")
                time.sleep(0.05)
            seconds = time.perf_counter() - start
            run.kill()  # before it writes gigabytes of results
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    default = Path(__file__).resolve().parents[1] / "build/bin/meniscus"
    parser.add_argument("--program", type=Path, default=default, help="the meniscus to run")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES))
    options = parser.parse_args()
    times = (
        Ratio(f"{name}: seconds", seconds_to_start(options.program, options.threads, name), most=60)
        for name in options.cases
    )
    sys.exit(report(times))


if __name__ == "__main__":
    main()
