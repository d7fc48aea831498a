"""Measures the vapour's lag for random fluids, relaxation times, speeds and directions.

Each sample has one of five equations of state, a density ratio from 10 to 1,000, an interface 5
nodes wide, a tau from 0.6 to 1.5 and a speed from 0.01 to 0.08. Every other one has a gas_tau too.
None of these cases played a part in any fit. The manual's rows have the default seed, and are from
no flags, from --dimensions 3, and from --case carried-drop --samples 24. Run it from the top of the
repository, or give --programs.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "runner"))
from fluids import temperature_for


def random_flags(programs: Path, dice: random.Random, dimensions: int, case: str) -> list[str]:
    eos = dice.choice(["vdw", "cs", "pr", "rk", "rks"])
    ratio = round(10 ** dice.uniform(1, 3))
    flags = {
        "eos": eos,
        "reduced-temperature": f"{temperature_for(programs / 'meniscus', eos, ratio):.3f}",
        "interface-width": "5",
        "tau": f"{0.5 + 10 ** dice.uniform(-1, 0):.2f}",
        "speed": f"{dice.uniform(0.01, 0.08):.3f}",
        "direction": ",".join(f"{dice.gauss(0, 1):.2f}" for _ in range(dimensions)),
    }
    if dice.random() < 0.5:
        flags["gas-tau"] = f"{0.5 + 10 ** dice.uniform(-1, 0):.2f}"
    if case == "layers":
        normal = [dice.randint(1, 5), *(dice.randint(-5, 5) for _ in range(dimensions - 1))]
        flags["normal"] = ",".join(map(str, normal))
    return [f"--case={case}", *(f"--{name}={value}" for name, value in flags.items())]


def lag_of(programs: Path, scheme: str, flags: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(programs / "meniscus-invariance"), "--json", f"--scheme={scheme}", *flags]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    return float(json.loads(done.stdout)["cases"][0]["lag"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--programs", type=Path, default=Path("build/bin"))
    parser.add_argument("--case", choices=["layers", "carried-drop"], default="layers")
    parser.add_argument("--dimensions", type=int, choices=[2, 3], default=2)
    parser.add_argument("--schemes", nargs="+", default=["improved", "invariant"])
    parser.add_argument("--samples", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    programs = options.programs.resolve()
    dice = random.Random(options.seed)
    lags: dict[str, list[float]] = {scheme: [] for scheme in options.schemes}
    print("The lag in percent, with the schemes", *options.schemes)
    for _ in range(options.samples):
        flags = random_flags(programs, dice, options.dimensions, options.case)
        for scheme, found in lags.items():
            found.append(100 * lag_of(programs, scheme, flags))
        print(*(f"{found[-1]:6.2f}" for found in lags.values()), *flags, flush=True)
    for scheme, found in lags.items():
        print(f"{scheme}: median {statistics.median(found):.2f}, largest {max(found):.2f}")


if __name__ == "__main__":
    main()
