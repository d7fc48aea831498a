"""Measures the speed and the memory use of MPI runs on two cores.

It fails if two ranks reach less than 0.9 of the speed of two threads.
"""

import statistics
import sys
from pathlib import Path

from running import bench, interleaved_medians, job, parser_for

SIZE = ["--size", "2048x2048", "--samples", "5"]


def ranks_over_threads(program: Path, rounds: int) -> float:
    ranks, threads = interleaved_medians(
        rounds,
        lambda: bench(program, 1, *SIZE, ranks=2)[0]["mlups"],
        lambda: bench(program, 2, *SIZE)[0]["mlups"],
    )
    print(f"two ranks {ranks:.1f}, two threads {threads:.1f} MLUPS: {ranks / threads:.2f}")
    return ranks / threads


def print_memory(program: Path) -> None:
    for ranks in [1, 2, 4]:
        summary = job(ranks * [[program, "--schedule", "fused"]], 1, *SIZE, "--samples", "1")
        state = max(block["memory_bytes"] for block in summary["results"][0]["blocks"])
        peak = max(summary["peak_memory_bytes"])
        print(f"{ranks} ranks: {state / 1e6:.1f} MB a rank; its process, {peak / 1e6:.0f} MB")


def print_gain_of_measured_shares(program: Path, other: Path, rounds: int) -> None:
    ranks = [
        [program, "--schedule", "fused"],
        [other, "--schedule", "node"],
    ]
    shares = []

    def measured() -> float:
        result = job(ranks, 1, *SIZE)["results"][0]
        shares.append(result["blocks"][0]["size"][1] / result["size"][1])
        return float(result["mlups"])

    weighted, even = interleaved_medians(
        rounds, measured, lambda: job(ranks, 1, *SIZE, "--weights", "1,1")["results"][0]["mlups"]
    )
    print(
        f"mixed builds: {weighted:.1f} MLUPS with {statistics.median(shares):.0%} on the first, "
        f"{even:.1f} with an even split: {weighted / even:.2f}"
    )


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--other", type=Path, help="another build's meniscus-bench, to mix with")
    options = parser.parse_args()
    ratio = ranks_over_threads(options.bench, options.rounds)
    print_memory(options.bench)
    if options.other:
        print_gain_of_measured_shares(options.bench, options.other, options.rounds)
    if ratio < 0.9:
        sys.exit("MISSED: two ranks must reach 0.9 of two threads")


if __name__ == "__main__":
    main()
