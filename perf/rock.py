"""Measures what a rock of 20% porosity costs, and fails if a target is missed.

Run it on a quiet machine. It needs NumPy and GNU time.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

import numpy as np
from running import Ratio, bench, environment, parser_for, report

POROSITY = 0.2
SPHERE_PACK = Path(__file__).resolve().parents[1] / "apps/examples/sphere-pack.toml"


def write_rock(file: Path, side: int) -> int:
    """Smooths periodic noise by a Gaussian of 4 nodes. Returns the number of pore nodes."""
    spectrum = np.fft.rfftn(np.random.default_rng(1).standard_normal((side,) * 3))
    gaussian = np.exp(-((2 * np.pi * 4 * np.fft.fftfreq(side, d=1)) ** 2) / 2)
    spectrum *= gaussian[:, None, None] * gaussian[:, None] * gaussian[: side // 2 + 1]
    field = np.fft.irfftn(spectrum)
    is_pore = field < np.quantile(field, POROSITY)
    (255 * is_pore).astype(np.uint8).tofile(file)
    return int(is_pore.sum())


def write_cases(folder: Path, side: int) -> int:
    """Writes box.toml, rock.toml and smooth-rock.toml, and returns the rock's fluid nodes."""
    box = (
        f"[domain]\nsize = {[side] * 3}\n[run]\nsteps = 100\n"
        "[fluid]\neos = 'van-der-waals'\nreduced_temperature = 0.8\ntau = 1\n"
        "[scheme]\nsource = 'improved'\n"
        f"[[liquid]]\nshape = 'box'\nmin = [0, 0, 0]\nmax = {[side // 2, side, side]}\n"
    )
    rock = box + "[[solid]]\nshape = 'image'\nfile = 'rock.raw'\ncontact_angle = 60\n"
    for name, text in [("box", box), ("rock", rock + "smooth = false\n"), ("smooth-rock", rock)]:
        (folder / f"{name}.toml").write_text(text)
    return write_rock(folder / "rock.raw", side)


def whole_run(program: Path, case: Path, threads: int) -> tuple[float, float]:
    """Returns the seconds and the peak memory of a run, with its set-up and its files."""
    # GNU time, since a child of this process would inherit the peak of NumPy's arrays.
    with tempfile.TemporaryDirectory(dir=case.parent) as folder:
        peak = Path(folder, "peak")
        command = [program, "run", case, "--out", Path(folder, "out"), "--quiet"]
        os.sync()
        start = time.perf_counter()
        subprocess.run(
            ["time", "--format=%M", f"--output={peak}", *map(str, command)],
            env=environment(threads),
            stderr=subprocess.DEVNULL,
            check=True,
        )
        return time.perf_counter() - start, 1024 * float(peak.read_text())


def rates(program: Path, threads: int, folder: Path) -> Iterator[Ratio]:
    cases = ",".join(str(folder / f"{name}.toml") for name in ["box", "rock", "smooth-rock"])
    box, rock, smooth = (one["mlups"] for one in bench(program, threads, "--case", cases))
    yield Ratio("open box: MLUPS", box)
    yield Ratio("rock over open box", rock / box, 0.4)
    yield Ratio("smoothed rock over open box", smooth / box)

    without_spheres = folder / "no-spheres.toml"
    text = SPHERE_PACK.read_text()
    without_spheres.write_text(text[text.index("[domain]") :])
    plain, pack = bench(program, threads, "--case", f"{without_spheres},{SPHERE_PACK}")
    yield Ratio("sphere pack over its box without spheres", pack["mlups"] / plain["mlups"], 0.8)


def whole_runs(program: Path, threads: int, nodes_in: dict[Path, int]) -> Iterator[Ratio]:
    small, large = nodes_in
    for name, most_bytes in [("rock", 600), ("smooth-rock", float("inf"))]:
        rounds = [
            [whole_run(program, folder / f"{name}.toml", threads) for folder in nodes_in]
            for _ in range(3)
        ]
        seconds = [median(one[size][0] for one in rounds) for size in range(2)]
        peaks = [max(one[size][1] for one in rounds) for size in range(2)]
        growth = nodes_in[large] / nodes_in[small]
        yield Ratio(f"{name}: peak bytes a fluid node", peaks[0] / nodes_in[small], most=most_bytes)
        yield Ratio(f"{name}: seconds for 100 steps and the files", seconds[0])
        yield Ratio(f"{name}, 256^3 over 128^3: time a node", seconds[1] / seconds[0] / growth)
        yield Ratio(f"{name}, 256^3 over 128^3: memory a node", peaks[1] / peaks[0] / growth)


def main() -> None:
    options = parser_for(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        nodes_in = {}
        for side in (128, 256):
            folder = Path(scratch, str(side))
            folder.mkdir()
            nodes_in[folder] = write_cases(folder, side)
        sys.exit(
            report(
                rates(options.bench, options.threads, next(iter(nodes_in))),
                whole_runs(options.bench.with_name("meniscus"), options.threads, nodes_in),
            )
        )


if __name__ == "__main__":
    main()
