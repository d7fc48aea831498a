"""Compares the speed of lbmpy and Meniscus on the same grid and threads, in double precision.

Each release of lbmpy is installed from PyPI into its own virtual environment. Every configuration
is tried. The fastest one of each release is then timed again, interleaved with runs of Meniscus.
Rates are in MLUPS, million lattice node updates per second.
"""

import os
import statistics
import subprocess
import sys
from collections.abc import Iterator
from math import prod
from pathlib import Path

from running import bench, environment, parser_for


def install(release: str) -> tuple[Path, str]:
    """Installs a release of lbmpy, or "newest". Returns its Python and the installed version."""
    cache = Path(os.environ.get("MENISCUS_CACHE", Path.home() / ".cache/meniscus"))
    python = cache / f"lbmpy-{release}" / "bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", python.parents[1]], check=True)
    wanted = ["--upgrade", "lbmpy"] if release == "newest" else [f"lbmpy=={release}"]
    subprocess.run([python, "-m", "pip", "install", "--quiet", "setuptools", *wanted], check=True)
    ask = "import importlib.metadata as m; print(m.version('lbmpy'))"
    return python, subprocess.check_output([python, "-c", ask], text=True).strip()


def configurations(version: str) -> Iterator[list[str]]:
    features = Path("/proc/cpuinfo").read_text().split()
    widest = "avx512" if "avx512f" in features else "avx"
    for streaming in ["aa", "esotwist", "pull"]:
        yield ["--instructions", widest, "--streaming", streaming]
    if version.startswith("1."):
        yield ["--instructions", widest, "--streaming", "pull", "--nontemporal"]
    if widest != "avx":  # narrower registers can run at a higher clock
        yield ["--instructions", "avx", "--streaming", "aa"]


class Peer:
    """One compiled configuration of lbmpy, which waits in its own process until it is timed."""

    def __init__(
        self, program: list[Path], flags: list[str], size: list[int], threads: int
    ) -> None:
        self.name = " ".join(flags[1::2] + flags[4:])
        self.steps = max(2, int(2e7 / prod(size)))
        self.process = subprocess.Popen(
            [*program, "--size", *map(str, size), "--threads", str(threads), *flags],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment(threads),
        )
        self.works = self.answer().strip() == "ready"

    def answer(self) -> str:
        assert self.process.stdout
        return str(self.process.stdout.readline())

    def rate(self) -> float:
        print(self.steps, file=self.process.stdin, flush=True)
        return float(self.answer())

    def close(self) -> None:
        self.process.communicate()


def fastest(program: list[Path], version: str, size: list[int], threads: int) -> Peer:
    peers = [Peer(program, flags, size, threads) for flags in configurations(version)]
    working = [peer for peer in peers if peer.works]
    if not working:
        sys.exit(f"error: no configuration of lbmpy {version} runs here")
    rounds = [[peer.rate() for peer in working] for _ in range(5)]
    rates = dict(zip(working, map(statistics.median, zip(*rounds, strict=True)), strict=True))
    best = max(working, key=rates.__getitem__)
    for peer in peers:
        outcome = f"{rates[peer]:.1f}" if peer.works else "failed"
        print(f"  lbmpy {version}, {peer.name}: {outcome}", flush=True)
        if peer is not best:
            peer.close()
    return best


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--size", nargs="+", default=["256x2048", "2048x2048", "160x160x160"])
    parser.add_argument("--release", nargs="+", default=["1.3.7", "newest"])
    parser.add_argument("--problem", choices=["channel", "bubble"], default="channel")
    options = parser.parse_args()
    script = Path(__file__).with_name(f"lbmpy_{options.problem}.py")
    releases = [install(release) for release in options.release]

    for name in options.size:
        print(f"{name}, {options.threads} threads, in MLUPS", flush=True)
        size = [int(side) for side in name.split("x")]
        peers = {
            version: fastest([python, script], version, size, options.threads)
            for python, version in releases
        }
        ours = []
        theirs: dict[str, list[float]] = {version: [] for version in peers}
        for _ in range(options.rounds):
            flags = ["--size", name, "--samples", "5", "--problem", options.problem]
            ours.append(bench(options.bench, options.threads, *flags)[0])
            for version, peer in peers.items():
                theirs[version] += [peer.rate() for _ in range(3)]
        our_rate = statistics.median(result["mlups"] for result in ours)
        for version, peer in peers.items():
            rate = statistics.median(theirs[version])
            print(
                f"Meniscus {our_rate:.1f}, lbmpy {version} ({peer.name}) {rate:.1f}: "
                f"ratio {our_rate / rate:.2f}",
                flush=True,
            )
            peer.close()


if __name__ == "__main__":
    main()
