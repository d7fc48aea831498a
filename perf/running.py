"""Runs meniscus-bench for the scripts of this folder."""

import argparse
import json
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    default = Path(__file__).resolve().parents[1] / "build/bin/meniscus-bench"
    parser.add_argument("--bench", type=Path, default=default, help="the meniscus-bench to run")
    parser.add_argument("--threads", type=int, default=os.cpu_count())
    parser.add_argument("--rounds", type=int, default=7, help="turns that the rivals take")
    return parser


def environment(threads: int) -> dict[str, str]:
    return os.environ | {"OMP_NUM_THREADS": str(threads)}


def bench(program: Path, threads: int, *flags: str) -> list[dict[str, Any]]:
    """The results of one run of the fused schedule."""
    with tempfile.TemporaryDirectory() as folder:
        common = ["--schedule", "fused", "--no-baseline", "--json", "--out", folder]
        printed = subprocess.check_output([program, *common, *flags], env=environment(threads))
    results: list[dict[str, Any]] = json.loads(printed)["results"]
    return results
