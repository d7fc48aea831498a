"""Compares a portable build with a native one, for each set of vector instructions.

It fails if the portable build's own choice reaches less than 0.95 of the native build's rate.
"""

import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from rock import write_cases
from running import Ratio, bench, parser_for, report

NAMES = ["2048x2048", "2048x2048, heat", "160x160x160", "160x160x160, heat", "rock"]


def rates(program: Path, threads: int, rock: Path, instructions: str = "") -> list[float]:
    os.environ["MENISCUS_INSTRUCTIONS"] = instructions
    flags = ["--size", "2048x2048,160x160x160", "--problem", "channel,heat", "--samples", "3"]
    return [result["mlups"] for result in bench(program, threads, *flags, "--case", str(rock))]


def ratios(
    pairs: list[tuple[list[float], list[float]]], kind: str, least: float
) -> Iterator[Ratio]:
    for i, name in enumerate(NAMES):
        ratio = statistics.median(portable[i] / native[i] for portable, native in pairs)
        yield Ratio(f"{name}: {kind} over native", ratio, least)


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("portable", type=Path, help="the meniscus-bench of a portable build")
    parser.add_argument("--also", nargs="*", default=[], help="instructions to force, such as sse2")
    options = parser.parse_args()
    pairs: dict[str, list[tuple[list[float], list[float]]]] = {x: [] for x in ["", *options.also]}
    with tempfile.TemporaryDirectory() as folder:
        write_cases(Path(folder), 128)
        rock = Path(folder, "rock.toml")
        for _ in range(options.rounds):
            native = rates(options.bench, options.threads, rock)
            for name, found in pairs.items():
                found.append((rates(options.portable, options.threads, rock, name), native))
    groups = (ratios(found, x or "portable", 0 if x else 0.95) for x, found in pairs.items())
    sys.exit(report(*groups))


if __name__ == "__main__":
    main()
