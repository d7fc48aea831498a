"""Fluids in SI, and the means to run a case that is a dictionary."""

import json

import h5py
import numpy as np

WATER_AND_AIR = {
    "spacing": 1e-5,
    "liquid_density": 998,
    "gas_density": 1.2,
    "liquid_viscosity": 1e-3,
    "gas_viscosity": 1.8e-5,
    "surface_tension": 0.072,
}
THICK_LIQUID = {
    "spacing": 1e-5,
    "liquid_density": 998,
    "gas_density": 10,
    "liquid_viscosity": 5e-3,
    "gas_viscosity": 2e-4,
    "surface_tension": 0.07,
}
HOT_WATER = {
    "spacing": 2e-8,
    "liquid_density": 690,
    "gas_density": 55,
    "liquid_viscosity": 8.2e-5,
    "gas_viscosity": 2e-5,
    "surface_tension": 0.012,
    "saturation_temperature": 584,
    "latent_heat": 1.32e6,
    "liquid_specific_heat": 6100,
    "liquid_conductivity": 0.53,
    "gas_conductivity": 0.078,
}
WITH_VAPOUR = {"model": "pseudopotential"}


def toml_of(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml_of(x)}" for key, x in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_of, value)) + "]"
    return json.dumps(value)


def write(programs, tables, name="case.toml"):
    text = "".join(f"{key} = {toml_of(value)}\n" for key, value in tables.items())
    (programs.folder / name).write_text(text)
    return name


def run(programs, tables, out="a", *flags):
    """Returns the summary, the history and the last fields."""
    summary = programs.summary("meniscus", "run", write(programs, tables), "--out", out, *flags)
    folder = programs.folder / out
    history = np.genfromtxt(folder / "history.csv", delimiter=",", names=True, deletechars="")
    with h5py.File(max(folder.glob("fields_*.hdf"))) as file:
        return summary, history, {x: data[...] for x, data in file["VTKHDF/PointData"].items()}


def drop(units, nodes=64, radius=20, **tables):
    spacing = units["spacing"]
    ball = {"shape": "ball", "center": [nodes / 2 * spacing] * 2, "radius": radius * spacing}
    case = {"units": units, "domain": {"size": [nodes] * 2}, "liquid": [ball]}
    return {**case, "run": {"steps": 100}, **tables}
