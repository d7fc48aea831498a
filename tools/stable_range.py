"""Measures the density ratios and values of tau at which a moving drop is stable by default.

A point is stable if a drop of radius 24, moving at 0.03 across a periodic box, ends with no speed
above 0.2. The bounds in lib/model/detail/advice.cpp and docs/method.md come from this table.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

CASE = """
domain.size = [80, 80]
fluid.reduced_temperature = 0.7
liquid = [{ shape = "ball", center = [40, 40], radius = 24, velocity = [0.024, 0.018] }]
output.history_every = 0
run.steps = 6000
"""
RATIOS = [10, 100, 1000, 10000]
TAUS = [0.52, 0.55, 0.6, 0.7, 0.8, 1, 1.5, 2]


def temperature_for(program: Path, eos: str, ratio: float) -> float:
    cold, hot = 0.25, 0.98
    for _ in range(11):
        middle = (cold + hot) / 2
        flags = ["--eos", eos, "--reduced-temperature", str(middle), "--json"]
        done = subprocess.run([program, "eos", *flags], capture_output=True, check=False)
        phases = json.loads(done.stdout)["maxwell"] if done.returncode == 0 else None
        if phases and phases["liquid_density"] < ratio * phases["gas_density"]:
            hot = middle
        else:
            cold = middle
    return cold


def largest_speed(program: Path, settings: list[str]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "drop.toml").write_text(CASE)
        flags = [part for setting in settings for part in ("--set", setting)]
        command = [str(program), "run", "drop.toml", "--json", *flags]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    speed = json.loads(done.stdout)["max_speed"] if done.returncode == 0 else 1
    return f"{speed:.3f}" if speed <= 0.2 else "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path("build/bin/meniscus"))
    parser.add_argument("--eos", nargs="+", default=["vdw", "cs", "pr"])
    options = parser.parse_args()
    program = options.program.resolve()
    print(
        "The largest speed at the end; - is unstable.\neos   ratio     Tr",
        *(f"{t:6}" for t in TAUS),
    )
    for eos in options.eos:
        for ratio in RATIOS:
            temperature = temperature_for(program, eos, ratio)
            fluid = [f"fluid.eos={eos}", f"fluid.reduced_temperature={temperature}"]
            speeds = [largest_speed(program, [*fluid, f"fluid.tau={tau}"]) for tau in TAUS]
            print(f"{eos:4}{ratio:7} {temperature:6.3f}", *(f"{s:>6}" for s in speeds), flush=True)


if __name__ == "__main__":
    main()
