"""Draws the figures of each result folder into it, and compares benchmarks and falling drops."""

import argparse
import importlib.metadata
import json
import math
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from . import bench, run, volume
from .drawers import comparisons_of, figures_of
from .results import Cut, InputError, Result, cut_from
from .saving import listed
from .style import Figures


def plane_from(text: str) -> Cut:
    try:
        return cut_from(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def degrees(text: str) -> float:
    if not math.isfinite(angle := float(text)):
        raise ValueError(text)
    return angle


def version() -> str:
    """Returns what the launcher of a CMake build has said, or else the version of the wheel."""
    try:
        return os.environ.get("MENISCUS_VERSION") or importlib.metadata.version("meniscus")
    except importlib.metadata.PackageNotFoundError:
        return ""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="meniscus-plot", description=__doc__)
    parser.add_argument("folders", metavar="DIR", type=Path, nargs="+", help="a result folder")
    parser.add_argument("--out", metavar="DIR", type=Path, help="put the figures here instead")
    parser.add_argument(
        "--no-animation", dest="animation", action="store_false", help="leave the animation out"
    )
    parser.add_argument(
        "--slice",
        metavar="AXIS[=NODE]",
        type=plane_from,
        default=Cut(),
        help="the plane of a three-dimensional run (default: z, in the middle)",
    )
    parser.add_argument(
        "--azimuth",
        type=degrees,
        default=volume.AZIMUTH,
        help="turns the view of a volume from +z towards +x (default: %(default)g degrees)",
    )
    parser.add_argument(
        "--elevation",
        type=degrees,
        default=volume.ELEVATION,
        help="lifts that view towards +y (default: %(default)g degrees)",
    )
    parser.add_argument(
        "--phase",
        choices=list(volume.PHASE_COLOURS),
        help="the phase in that view (default: the one that starts with less of the volume)",
    )
    parser.add_argument("--json", action="store_true", help="list the figures as JSON")
    parser.add_argument("--quiet", action="store_true", help="do not list the figures")
    parser.add_argument("--version", action="version", version=f"Meniscus {version()} (plotter)")
    return parser.parse_args()


def save(figures: Figures, folder: Path, prefix: str = "") -> Iterator[Path]:
    for name, figure in figures:
        with listed(folder / (prefix + name)) as file:
            figure.savefig(file)
        yield file


def draw_all(options: argparse.Namespace) -> Iterator[Path]:
    results = [Result(folder, options.slice) for folder in options.folders]
    benchmarks = [result for result in results if result.program in bench.PROGRAMS]
    others = [result for result in results if result not in benchmarks]
    if benchmarks:
        yield from save(comparisons_of(benchmarks), options.out or benchmarks[0].folder)
    falls = [result for result in others if result.program == "meniscus-droplet"]
    if len(falls) > 1:
        yield from save(comparisons_of(falls), options.out or falls[0].folder)
    view = volume.View(options.azimuth, options.elevation, options.phase)
    for result in others:
        shares_folder = options.out and sum(x.program == result.program for x in others) > 1
        prefix = f"{result.folder.resolve().name}_" if shares_folder else ""
        folder = options.out or result.folder
        yield from save(figures_of(result, view), folder, prefix)
        if options.animation and len(result.steps) > 2:
            with listed(folder / f"{prefix}animation.gif") as file:
                run.animate(result, file)
            yield file


def main() -> int:
    options = parse_arguments()
    try:
        files = [str(file) for file in draw_all(options)]
    except InputError as error:
        message, status = str(error), 2
    except (FileNotFoundError, KeyError, ValueError, IndexError) as error:
        message, status = f"the results are incomplete ({error}): let the program run to its end", 2
    except OSError as error:
        message, status = f"{error}: choose another folder with --out", 1
    else:
        if options.json:
            print(json.dumps({"figures": files}, indent=2))
        elif not options.quiet:
            print("\n".join(files))
        return 0
    print(f"meniscus-plot: error: {message}", file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
