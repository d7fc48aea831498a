"""Compares the greatest spread of a sphere that hits a wall with two published correlations.

A sphere of diameter 50 hits a wall with a contact angle of 90 degrees, at a density ratio of 1,055,
with the invariant scheme and in single precision. The spread is the diameter of the liquid's shadow
on the wall, divided by the drop's diameter. Its greatest value in five impacts is compared with

- the empirical correlation of Scheller and Bousfield, AIChE J. 41(6), 1995, and
- the energy balance of Pasandideh-Fard et al., Phys. Fluids 8, 650-659, 1996, which is a secondary
  citation.

Run it from the top of the repository, or give --program. It needs h5py.
"""

import argparse
import json
import math
import subprocess
import tempfile
from pathlib import Path

import h5py

DIAMETER = 50
SPEED = 0.08
CONTACT_ANGLE = 90
CASE = f"""
domain.size = [160, 64, 160]
domain.periodic = [true, false, true]
domain.contact_angle = {CONTACT_ANGLE}
fluid = {{ eos = "peng-robinson", reduced_temperature = 0.59, gas_tau = 1 }}
run = {{ steps = 1800, precision = "single" }}
output.fields_every = 100

[[liquid]]
shape = "ball"
center = [79.5, 30, 79.5]
radius = {DIAMETER / 2}
velocity = [0, {-SPEED}, 0]
"""
# The liquid's tau, and k1, which sets the surface tension.
IMPACTS: list[tuple[float, float | str]] = [
    (0.6, "kelvin"),
    (0.53, "kelvin"),
    (0.8, 0.05),
    (0.6, 0.05),
    (0.53, 0.05),
]


def scheller_bousfield(reynolds: float, weber: float) -> float:
    return 0.61 * math.pow(reynolds * math.sqrt(weber), 0.166)


def pasandideh_fard(reynolds: float, weber: float) -> float:
    wetting = 3 * (1 - math.cos(math.radians(CONTACT_ANGLE)))
    return math.sqrt((weber + 12) / (wetting + 4 * weber / math.sqrt(reynolds)))


def spread_in(file: Path, surface_density: float) -> float:
    with h5py.File(file) as fields:
        shadow = (fields["VTKHDF/PointData/density"][...] > surface_density).any(axis=1)
    return 2 * math.sqrt(shadow.sum() / math.pi) / DIAMETER


def report(program: Path, tau: float, k1: float | str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "impact.toml").write_text(CASE)
        settings = ["--set", f"fluid.tau={tau}", "--set", f"scheme.k1={k1}"]
        command = [str(program), "run", "impact.toml", "--out", "run", "--json", *settings]
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
        fluid = json.loads(done.stdout)["parameters"]["fluid"]
        surface_density = (fluid["liquid_density"] + fluid["gas_density"]) / 2
        files = sorted(Path(folder, "run").glob("fields_*.hdf"))
        spreads = [spread_in(file, surface_density) for file in files]
    if spreads[-1] == max(spreads):
        raise SystemExit("The drop is still spreading at the last step: raise run.steps.")
    reynolds = SPEED * DIAMETER * 3 / (tau - 0.5)
    weber = fluid["liquid_density"] * SPEED**2 * DIAMETER / fluid["surface_tension"]
    print(
        f"{tau:5} {k1:>7} {reynolds:5.0f} {weber:5.1f} {max(spreads):7.2f}",
        f"{scheller_bousfield(reynolds, weber):9.2f} {pasandideh_fard(reynolds, weber):16.2f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--program", type=Path, default=Path("build/bin/meniscus"))
    program = parser.parse_args().program.resolve()
    print("  tau      k1    Re    We  spread  Scheller  Pasandideh-Fard")
    for tau, k1 in IMPACTS:
        report(program, tau, k1)


if __name__ == "__main__":
    main()
