"""Runs meniscus-bench for the scripts of this folder."""

import argparse
import json
import os
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any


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
