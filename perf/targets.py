"""Measures the performance targets of Meniscus, and fails if one is missed.

Run it on an otherwise idle machine. compare_lbmpy.py compares with the fastest competing code.
"""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from running import Ratio, bench, interleaved_medians, parser_for, report

SIZES = ["256x2048", "2048x2048"]


def against_the_machine(program: Path, threads: int) -> Iterator[Ratio]:
    for size, share, most_bytes in [
        ("256x2048", 0.0, 90),  # a large cache holds much of this grid
        ("2048x2048", 0.75, 90),
        ("160x160x160", 0.52, 175),
    ]:
        double, single = bench(program, threads, "--size", size, "--precision", "double,single")
        rate = double["mlups"]
        limit, in_cache = double["roofline_mlups"], double["in_cache_mlups"]
        # Whichever of the two is lower bounds the rate, and must be approached.
        of_limit, of_cache = (share, 0.9) if in_cache < limit else (max(share, 0.65), 0.0)
        yield Ratio(f"{size}: of the bandwidth limit", rate / limit, of_limit)
        yield Ratio(f"{size}: of the in-cache rate", rate / in_cache, of_cache)
        yield Ratio(f"{size}: single over double", single["mlups"] / rate, 1.7)
        yield Ratio(f"{size}: bytes a node", double["bytes_per_node"], most=most_bytes)
        formula, table = bench(program, threads, "--size", size, "--problem", "channel,table")
        yield Ratio(f"{size}: table over formula", table["mlups"] / formula["mlups"], 0.85)


def against_other_problems(program: Path, threads: int) -> Iterator[Ratio]:
    improved, original = bench(program, threads, "--scheme", "improved,original", "--baseline")
    yield Ratio("over the two-pass baseline", improved["mlups"] / improved["baseline_mlups"], 2.5)
    yield Ratio("cost of improved over original", original["mlups"] / improved["mlups"], most=1.1)
    for size in ["256x2048", "96x96x96"]:
        for precision in ["double", "single"]:
            flags = ["--size", size, "--precision", precision, "--samples", "21"]
            paper, own = bench(program, threads, "--scheme", "improved,invariant", *flags)
            yield Ratio(
                f"{size}, {precision}: invariant over improved", own["mlups"] / paper["mlups"], 0.8
            )
    for small, large in zip(SIZES, ["256x20480", "2048x20480"], strict=True):
        first, second = bench(program, threads, "--size", f"{small},{large}", "--samples", "11")
        yield Ratio(f"{large} over {small}", second["mlups"] / first["mlups"], 0.85, 1.15)
    for size in ["512x512", "2048x2048"]:
        plain, annulus = bench(program, threads, "--size", size, "--problem", "channel,annulus")
        yield Ratio(f"{size}: annulus over channel", annulus["mlups"] / plain["mlups"], 0.8)
    for size in [*SIZES, "128x128x128"]:
        flags = ["--size", size, "--samples", "21", "--problem", "channel,open,open-ends"]
        closed, *opened = bench(program, threads, *flags)
        for name, result in zip(["open", "open-ends"], opened, strict=True):
            yield Ratio(f"{size}: {name} over channel", result["mlups"] / closed["mlups"], 0.9)
        plain, heat = bench(program, threads, *flags[:-1], "channel,heat")
        yield Ratio(f"{size}: heat over channel", heat["mlups"] / plain["mlups"], 0.5)
    for size in [*SIZES, "160x160x160"]:
        plain, bubble = bench(program, threads, "--size", size, "--problem", "channel,bubble")
        yield Ratio(f"{size}: bubble over channel", bubble["mlups"] / plain["mlups"], 0.6)
    yield Ratio(f"{size}: bytes a node of the bubble", bubble["bytes_per_node"], most=280)


def against_one_thread(program: Path, rounds: int) -> Iterator[Ratio]:
    def rate(size: str, threads: int) -> float:
        return float(bench(program, threads, "--size", size, "--samples", "5")[0]["mlups"])

    for size in SIZES:
        one, two = interleaved_medians(rounds, partial(rate, size, 1), partial(rate, size, 2))
        yield Ratio(f"{size}: two threads over one", two / one, 1.7)


def main() -> None:
    options = parser_for(__doc__).parse_args()
    sys.exit(
        report(
            against_the_machine(options.bench, options.threads),
            against_other_problems(options.bench, options.threads),
            against_one_thread(options.bench, options.rounds),
        )
    )


if __name__ == "__main__":
    main()
