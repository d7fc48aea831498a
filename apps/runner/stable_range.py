"""Measures the highest density ratio at which a drop is stable, for each tau and gas_tau.

The drop has a radius of 24. It either moves at 0.03 across a periodic box, or hits a wall at 0.06.
It is stable if it ends with no speed above 0.2, for every equation of state and every lower ratio.
Each table has a row for each gas_tau and a column for each tau. A digit is the ratio's power of
ten, and 0 is unstable. The library's stable_range.cpp holds the tables, and the manual has an
extract. Run it from the top of the repository, or give --program.
"""

import argparse
import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

from fluids import temperature_for

FLOWS = {
    "moving": """
domain.size = [80, 80]
liquid = [{ shape = "ball", center = [40, 40], radius = 24, velocity = [0.024, 0.018] }]
run.steps = 6000
""",
    "impact": """
domain = { size = [160, 72], periodic = [true, false], contact_angle = 120 }
liquid = [{ shape = "ball", center = [80, 35], radius = 24, velocity = [0, -0.06] }]
run.steps = 3000
""",
}
# The default van der Waals interface narrows from 5.5 nodes to 2.5 as the density ratio grows.
FLUIDS: dict[str, list[dict[str, str | float]]] = {
    "wide": [{"fluid.eos": eos, "fluid.interface_width": 5} for eos in ["vdw", "cs", "pr"]],
    "thin": [{"fluid.eos": "vdw"}],
}
POWERS = [1, 2, 3, 4]
TAUS = [0.505, 0.51, 0.52, 0.55, 0.6, 0.7, 1, 2]


def is_stable(program: Path, case: str) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "drop.toml").write_text(case)
        done = subprocess.run(
            [str(program), "run", "drop.toml", "--json"],
            cwd=folder,
            env={**os.environ, "OMP_NUM_THREADS": "1"},
            capture_output=True,
            check=False,
        )
    return done.returncode == 0 and json.loads(done.stdout)["max_speed"] <= 0.2


def highest_power(program: Path, table: tuple[str, str, str], gas_tau: float, tau: float) -> int:
    flow, scheme, interface = table
    for power, fluid in product(POWERS, FLUIDS[interface]):
        settings = {
            **fluid,
            "fluid.reduced_temperature": temperature_for(program, fluid["fluid.eos"], 10**power),
            "fluid.tau": tau,
            "fluid.gas_tau": gas_tau,
            "scheme.source": scheme,
            "output.history_every": 0,
        }
        lines = [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
        if not is_stable(program, FLOWS[flow] + "\n".join(lines)):
            return power - 1
    return POWERS[-1]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--program", type=Path, default=Path("build/bin/meniscus"))
    parser.add_argument("--flows", nargs="+", choices=FLOWS, default=list(FLOWS))
    parser.add_argument("--schemes", nargs="+", default=["improved", "invariant"])
    options = parser.parse_args()
    program = options.program.resolve()
    print("The values of tau and gas_tau:", *TAUS)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for table in product(options.flows, options.schemes, FLUIDS):
            print(*table, sep=", ")
            for gas_tau in TAUS:
                row = pool.map(partial(highest_power, program, table, gas_tau), TAUS)
                print(f"{gas_tau:7}  ", *row, sep="", flush=True)


if __name__ == "__main__":
    main()
