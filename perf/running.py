"""What the scripts of this folder share: running meniscus-bench, and reporting ratios."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from itertools import chain
from math import inf
from pathlib import Path
from typing import Any, NamedTuple


class Ratio(NamedTuple):
    name: str
    value: float
    least: float = 0
    most: float = inf


def report(*groups: Iterable[Ratio]) -> bool:
    """Prints each ratio beside its target, and returns whether any target was missed."""
    missed = False
    for ratio in chain(*groups):
        met = ratio.least <= ratio.value <= ratio.most
        missed = missed or not met
        target = f"{ratio.least:g} to {ratio.most:g}: {'met' if met else 'MISSED'}"
        has_target = (ratio.least, ratio.most) != (0, inf)
        print(f"{ratio.name:48}{ratio.value:7.2f}  {target if has_target else ''}", flush=True)
    return missed


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    default = Path(__file__).resolve().parents[1] / "build/bin/meniscus-bench"
    parser.add_argument("--bench", type=Path, default=default, help="the meniscus-bench to run")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument(
        "--rounds", type=int, default=7, help="how often each compared run is timed"
    )
    return parser


def environment(threads: int) -> dict[str, str]:
    return os.environ | {"OMP_NUM_THREADS": str(threads)}


def interleaved_medians(rounds: int, *measurements: Callable[[], float]) -> list[float]:
    """Repeats each measurement `rounds` times, and returns the median of each.

    The repeats are interleaved, so that a changing load on the machine affects all of them equally.
    """
    samples = [[measure() for measure in measurements] for _ in range(rounds)]
    return [statistics.median(rates) for rates in zip(*samples, strict=True)]


def job(ranks: list[list[Any]], threads: int, *flags: str) -> dict[str, Any]:
    """Runs one job and returns its summary. `ranks` holds each rank's program and own flags."""
    with tempfile.TemporaryDirectory() as folder:
        common = ["--no-baseline", "--json", "--out", folder, *flags]
        command = [*ranks[0], *common]
        if len(ranks) > 1:
            parts = [word for rank in ranks for word in [":", "-n", "1", *rank, *common]]
            command = ["mpirun", "--oversubscribe", *parts[1:]]
        printed = subprocess.check_output(command, env=environment(threads))
    summary: dict[str, Any] = json.loads(printed)
    return summary


def bench(program: Path, threads: int, *flags: str, ranks: int = 1) -> list[dict[str, Any]]:
    """Runs the benchmark once with the fused schedule, and returns the result of each case."""
    summary = job(ranks * [[program, "--schedule", "fused"]], threads, *flags)
    results: list[dict[str, Any]] = summary["results"]
    return results
