"""Compares meniscus-porous with published and analytical results; see docs/validation.md.

Each command writes its cases, runs the program on them, and prints one table. It needs NumPy.

arrays finds the drag on one body of a periodic array from the permeability, for a square array of
cylinders and a simple cubic one of spheres. Each body is given as a shape and as an image, off the
symmetries of the grid, and at several values of tau.

smoothing repeats those arrays from images that are plain, smoothed, and left to the default. It
does the same for square ducts along an axis, whose flux is known as a series.

bundle drains slits that lie side by side, and lets them fill again, in steps of 2% in the pressure.
It gives the two pressures between which each slit changes, over Young and Laplace's
2 sigma cos(theta) / h. Both sigma and theta are the nominal values, and are not measured.

layers drives gas along the middle of a slit, between two layers of liquid. With S for the liquid's
saturation, and M for the gas's dynamic viscosity over the liquid's, a sharp interface gives
k_liquid = S^2 (3 - S) / 2 and k_gas = (1 - S)^3 + 1.5 M (1 - S) (1 - (1 - S)^2).

trapped-vapour lets liquid at the saturation pressure into a dead-end slit whose far half holds
vapour, and counts the steps until that has condensed. Air would be compressed, and stay.

trapped-liquid drains two equal slits at 1.5 times their entry pressure. One is shut off from the
plate, so a liquid that could not evaporate would keep a saturation of nearly one half.
"""

import argparse
import json
import math
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

Record = dict[str, Any]

# The drag at each solid fraction: F / (mu U) of Sangani and Acrivos (1982) in two dimensions, and
# F / (6 pi mu a U) of Zick and Homsy (1982) in three.
DRAG = {2: {0.1: 24.83, 0.3: 102.90, 0.5: 532.55}, 3: {0.125: 4.292, 0.216: 7.442, 0.5236: 42.1}}


class Runner:
    def __init__(self, program: Path, folder: Path, settings: list[str]) -> None:
        self.program = program
        self.folder = folder
        self.settings = [word for setting in settings for word in ["--set", setting]]

    def call(self, program: Path, command: str, name: str, case: str, *flags: str) -> Record:
        file = self.folder / f"{name}.toml"
        file.write_text(case)
        words = [str(program), command, str(file), *flags, *self.settings, "--json"]
        done = subprocess.run(words, stdout=subprocess.PIPE, check=True)
        summary: Record = json.loads(done.stdout)
        return summary

    def summary(self, command: str, name: str, case: str, *flags: str) -> Record:
        output = ["--out", str(self.folder / name), "--overwrite"]
        return self.call(self.program, command, name, case, *flags, *output)

    def meniscus(self, command: str, case: str, *flags: str) -> Record:
        return self.call(self.program.with_name("meniscus"), command, "plain", case, *flags)


def array_drag(
    runner: Runner,
    dimension: int,
    fraction: float,
    size: int,
    *,
    image: bool,
    tau: float,
    keys: str = "",
) -> float:
    """Returns the drag on one body of a periodic array, in the form of the published tables."""
    radius = size * math.pow(fraction / (math.pi * (1 if dimension == 2 else 4 / 3)), 1 / dimension)
    # Off the grid's symmetries, the pixels of a body do not err all in one direction.
    centre = [size / 2 + offset for offset in (0.13, 0.29, 0.37)[:dimension]]
    solid = f'shape = "ball"\ncenter = {centre}\nradius = {radius}'
    if image:
        offsets = np.indices([size] * dimension).T - np.array(centre)
        distances = np.linalg.norm((offsets + size / 2) % size - size / 2, axis=-1)
        (distances > radius).astype(np.uint8).tofile(runner.folder / "array.raw")
        solid = f'shape = "image"\nfile = "array.raw"\n{keys}'
    case = f"""
domain.size = {[size] * dimension}
fluid = {{ reduced_temperature = 0.7, tau = {tau} }}
run.steps = 100000
[[solid]]
{solid}
"""
    permeability: float = runner.summary("permeability", "array", case)["permeability"]
    scale = 1 if dimension == 2 else size / (6 * math.pi * radius)
    return scale * size**2 / permeability


def arrays(runner: Runner, options: argparse.Namespace) -> None:
    print("dimension, fraction, published, source, error in percent at tau =", options.taus)
    for dimension, size in [(2, options.cylinder_cell), (3, options.sphere_cell)]:
        for fraction, published in DRAG[dimension].items():
            for image in (False, True):
                drags = [
                    array_drag(runner, dimension, fraction, size, image=image, tau=tau)
                    for tau in options.taus
                ]
                errors = [f"{100 * (drag / published - 1):+.3f}" for drag in drags]
                print(dimension, fraction, published, "image" if image else "shape", *errors)


def duct_flux(width: int, height: int) -> float:
    """Returns the flux through a rectangular duct, for a force over the viscosity of 1."""
    series = sum(math.tanh(n * math.pi * height / (2 * width)) / n**5 for n in range(1, 40, 2))
    return width**3 * height / 12 * (1 - 192 * width / (math.pi**5 * height) * series)


def voxel_duct(runner: Runner, width: int, height: int, keys: str) -> float:
    """Returns what `duct_flux` does, from an image of the duct."""
    solid = np.ones((width + 4, height + 4, 2), bool)
    solid[2:-2, 2:-2] = False
    np.save(runner.folder / "duct.npy", solid)
    case = f"""
fluid.reduced_temperature = 0.7
run.steps = 100000
[[solid]]
shape = "image"
file = "duct.npy"
{keys}
"""
    permeability: float = runner.summary("permeability", "duct", case)["permeability"]
    return permeability * (width + 4) * (height + 4)


def smoothing(runner: Runner, _: argparse.Namespace) -> None:
    choices = ["smooth = false", "smooth = true", ""]
    print("error of the permeability in percent: plain, smoothed, by default")
    for dimension, size in [(2, 96), (3, 32)]:
        for fraction, published in DRAG[dimension].items():
            drags = [
                array_drag(runner, dimension, fraction, size, image=True, tau=1, keys=keys)
                for keys in choices
            ]
            print(
                "array", dimension, fraction, *(f"{100 * (published / x - 1):+.2f}" for x in drags)
            )
    for width in [1, 2, 3, 6, 12, 20]:
        fluxes = [voxel_duct(runner, width, width, keys) for keys in choices]
        print("duct", width, *(f"{100 * (x / duct_flux(width, width) - 1):+.2f}" for x in fluxes))


def fluid_table(temperature: float) -> str:
    return f"""
fluid.eos = "peng-robinson"
fluid.reduced_temperature = {temperature}
fluid.interface_width = 4
fluid.tau = 0.7
"""


def bundle_case(
    widths: list[int], angle: float, length: int = 40, temperature: float = 0.75
) -> str:
    """Returns slits side by side, with walls of four nodes between them."""
    case = f"""
domain = {{ size = [{length}, {sum(widths) + 4 * len(widths)}], periodic = [false, true] }}
{fluid_table(temperature)}
run.steps = 200000
output.history_every = 1000
"""
    bottom = -0.5
    for width in widths:
        corners = f"min = [0, {bottom}]\nmax = [{length}, {bottom + 4}]"
        case += f'[[solid]]\nshape = "box"\n{corners}\ncontact_angle = {angle}\n'
        bottom += width + 4
    return case


def entry_pressure(runner: Runner, case: str, angle: float) -> float:
    """Returns Young and Laplace's pressure for a slit, times its width."""
    tension: float = runner.meniscus("check", case)["surface_tension"]
    return 2 * tension * abs(math.cos(math.radians(angle)))


def bundle_brackets(summary: Record, widths: list[int], angle: float) -> list[Record]:
    """Returns the pressures between which each slit changed, over those of Young and Laplace."""
    points = summary["points"]
    brackets = []
    for number, width in enumerate(sorted(widths, reverse=True)):
        theory = 2 * summary["surface_tension"] * abs(math.cos(math.radians(angle))) / width
        half_empty = (sum(sorted(widths, reverse=True)[:number]) + width / 2) / sum(widths)
        is_empty = [
            (1 - x["saturation"] if angle < 90 else x["saturation"]) > half_empty for x in points
        ]
        changes = [
            [points[k]["capillary_pressure"] / theory for k in (i - 1, i)]
            for i in range(1, len(points))
            if is_empty[i] != is_empty[i - 1]
        ]
        brackets.append(dict(zip(["empties", "fills"], changes, strict=False)))
    return brackets


def bundle(runner: Runner, options: argparse.Namespace) -> None:
    widths, angle = options.widths, options.contact_angle
    case = bundle_case(widths, angle)
    entry = entry_pressure(runner, case, angle)
    lowest, highest = 0.85 * entry / max(widths), 1.15 * entry / min(widths)
    points = math.ceil(math.log(highest / lowest) / math.log(1.02)) + 1
    flags = ["--min-pressure", str(lowest), "--max-pressure", str(highest), "--points", str(points)]
    summary = runner.summary("capillary-pressure", "bundle", case, *flags)
    print("width, and the pressures before and after each change, over Young and Laplace's")
    brackets = bundle_brackets(summary, widths, angle)
    for width, changes in zip(sorted(widths, reverse=True), brackets, strict=True):
        print(width, *(f"{name} {a:.3f} {b:.3f}" for name, (a, b) in changes.items()))


def trapped_liquid(runner: Runner, options: argparse.Namespace) -> None:
    """Drains two equal slits. One is shut off from the plate, so its liquid must evaporate."""
    plug = '[[solid]]\nshape = "box"\nmin = [35.5, 0]\nmax = [40, 28]\n'
    print("density ratio, and the steps until the liquid saturation is below 0.75, 0.5 and 0.25")
    for temperature in options.temperatures:
        case = bundle_case([24, 24], 45, temperature=temperature) + plug
        entry = entry_pressure(runner, case, 45) / 24
        flags = ["--pressures", str(1.5 * entry), "--tolerance", "1e-5"]
        flags += ["--set", "output.history_every=100"]
        summary = runner.summary("capillary-pressure", "dead-end", case, *flags)
        steps, _, saturations = np.loadtxt(
            runner.folder / "dead-end/history.csv", delimiter=",", skiprows=1
        ).T
        times = [steps[saturations < x].min(initial=math.inf) for x in (0.75, 0.5, 0.25)]
        ratio = summary["liquid_density"] / summary["gas_density"]
        print(f"{ratio:.0f}", *times, f"(saturation {saturations[-1]:.2f} at {steps[-1]:.0f})")


def trapped_vapour(runner: Runner, options: argparse.Namespace) -> None:
    """Lets liquid into a dead-end slit, whose far half holds vapour that has no way out."""
    print("reduced temperature, and the steps until all of the vapour has condensed")
    for temperature in options.temperatures:
        case = f"""
domain = {{ size = [80, 24], periodic = false, contact_angle = 45 }}
initial.fill = "liquid"
run.steps = 20000
side = [{{ at = "x-", type = "pressure", gauge_pressure = 0 }}]
gas = [{{ shape = "half-space", point = [40, 0], normal = [-1, 0] }}]
{fluid_table(temperature)}"""
        runner.meniscus("run", case, "--out", str(runner.folder / "vapour"), "--overwrite")
        history: Any = np.genfromtxt(
            runner.folder / "vapour/history.csv", delimiter=",", names=True
        )
        is_full = history["liquid_nodes"] == 80 * 24
        print(temperature, history["step"][is_full].min(initial=math.inf))


def layers_case(width: int) -> str:
    """Returns a slit, for a flow along y."""
    return f"""
domain = {{ size = [{width}, 1], periodic = [false, true] }}
fluid = {{ reduced_temperature = 0.8, interface_width = 4, tau = 1.5 }}
run.steps = 3000000
output.history_every = 10000
"""


def layer_errors(summary: Record) -> list[tuple[float, float]]:
    """Returns the relative errors of liquid and gas at each point, with the liquid at the walls."""
    ratio = summary["gas_viscosity"] / summary["liquid_viscosity"]
    errors = []
    for point in summary["points"]:
        wet, dry = point["saturation"], 1 - point["saturation"]
        liquid = wet**2 * (3 - wet) / 2
        gas = dry**3 + 1.5 * ratio * dry * (1 - dry**2)
        errors.append((point["liquid"] / liquid - 1, point["gas"] / gas - 1))
    return errors


def layers(runner: Runner, options: argparse.Namespace) -> None:
    print("width, phase, errors in percent at the saturations 0.1 to 0.9")
    for width in options.widths:
        case = layers_case(width)
        summary = runner.summary("relative-permeability", f"layers-{width}", case, "--axis", "y")
        errors = zip(*layer_errors(summary), strict=True)
        for phase, of_phase in zip(["liquid", "gas"], errors, strict=True):
            print(width, phase, *(f"{100 * error:+.2f}" for error in of_phase))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--program", type=Path, default=Path("build/bin/meniscus-porous"))
    parser.add_argument("--out", type=Path, help="keep the cases and their results in this folder")
    parser.add_argument("--set", action="append", default=[], help="a setting for every case")
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("arrays", help="the drag on cylinders and spheres")
    command.add_argument("--cylinder-cell", type=int, default=96)
    command.add_argument("--sphere-cell", type=int, default=32)
    command.add_argument("--taus", type=float, nargs="+", default=[0.6, 1, 2])
    command.set_defaults(run=arrays)

    command = commands.add_parser(
        "smoothing", help="arrays and ducts from plain and smoothed images"
    )
    command.set_defaults(run=smoothing)
    command = commands.add_parser("bundle", help="the pressures at which slits empty and fill")
    command.add_argument("--widths", type=int, nargs="+", default=[16, 24, 36])
    command.add_argument("--contact-angle", type=float, default=45)
    command.set_defaults(run=bundle)
    for name, run in [("trapped-liquid", trapped_liquid), ("trapped-vapour", trapped_vapour)]:
        command = commands.add_parser(name, help="how fast that phase vanishes from a dead end")
        command.add_argument("--temperatures", type=float, nargs="+", default=[0.9, 0.73, 0.59])
        command.set_defaults(run=run)
    command = commands.add_parser("layers", help="the relative permeabilities of a slit")
    command.add_argument("--widths", type=int, nargs="+", default=[256, 512, 1024])
    command.set_defaults(run=layers)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.out or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        options.run(Runner(options.program, folder, options.set), options)


if __name__ == "__main__":
    main()
