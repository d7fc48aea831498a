"""A case in SI gives the results of its twin in lattice units, and its files say what they hold."""

import h5py
import numpy as np
import pytest
from si_cases import HOT_WATER, THICK_LIQUID, drop, run, write


def course(m=1.0, s=1.0, rho=1.0, kelvin=None, flux=1.0):
    """Returns a case with a value of every kind. The arguments are the lattice's units."""
    speed = m / s
    ball = {"shape": "ball", "center": [24 * m, 22 * m], "radius": 12 * m}
    rotor = {"shape": "cylinder", "center": [56 * m, 20 * m], "radius": 6 * m, "name": "rotor"}
    inlet = {"at": "x-", "type": "velocity", "velocity": [0.004 * speed, 0]}
    outlet = {"at": "x+", "type": "pressure", "gauge_pressure": 1e-5 * rho * speed**2}
    floor = {"at": "y-", "type": "wall", "shape": "box", "min": [30 * m, -m], "max": [50 * m, m]}
    inlet.update({"ramp_steps": 50} if s == 1 else {"ramp_time": 50 * s})
    case = {
        "domain": {"size": [80, 44], "periodic": False},
        "initial": {"velocity": [0.001 * speed, 0]},
        "liquid": [{**ball, "velocity": [0.005 * speed, -0.002 * speed]}],
        "solid": [{**rotor, "angular_velocity": 5e-4 / s, "torque_center": [50 * m, 20 * m]}],
        "side": [inlet, outlet, {**floor, "velocity": [0.002 * speed, 0]}],
        "force": {
            "gravity": [0, -1e-6 * speed / s],
            "body": [1e-8 * rho * speed / s, 0],
            "reference_density": 0.05 * rho,
        },
        "run": {"steps": 300} if s == 1 else {"time": 300 * s},
        "output": {"track_drop": True},
    }
    if kelvin:
        case["solid"][0]["heat_flux"] = 1e-5 * flux
        case["side"][2]["reduced_temperature" if s == 1 else "temperature"] = 0.9 * kelvin
    return case


@pytest.mark.parametrize("has_heat", [False, True])
def test_the_twin_in_lattice_units_gives_the_same_results(programs, has_heat):
    head = {"units": HOT_WATER if has_heat else THICK_LIQUID, "fluid": {"eos": "peng-robinson"}}
    head.update({"heat": {}} if has_heat else {})
    # The time step depends on the case's speeds unless it is given.
    units = programs.check(write(programs, {**drop(head["units"]), **head}))["units"]
    m, s, rho = units["spacing"], units["time_step"], units["density"]
    head["units"] = {**head["units"], "time_step": s}
    kelvin, flux = units.get("critical_temperature"), units.get("heat_flux", 1)
    summary, si_history, si = run(programs, {**head, **course(m, s, rho, kelvin, flux)}, "si")

    def chosen(table, *keys):
        return {table: {key: summary["parameters"][table][key] for key in keys}}

    twin = course(kelvin=kelvin and 1)
    twin.update(chosen("fluid", "eos", "reduced_temperature", "tau", "gas_tau"))
    twin["fluid"]["interface_width"] = 5
    twin.update(chosen("scheme", "k1"))
    if has_heat:
        twin.update(chosen("heat", "specific_heat", "liquid_diffusivity", "gas_diffusivity"))
    _, history, fields = run(programs, twin, "twin")

    speed = m / s
    of_fields = {"density": rho, "velocity": speed, "pressure": rho * speed**2, "solid": 1}
    for name, values in fields.items():
        unit = {**of_fields, "temperature": kelvin, "liquid_fraction": 1}[name]
        assert np.abs(si[name] / unit - values).max() <= 1e-9 * np.abs(values).max(), name
    mass = rho * m**2
    of_columns = {
        "step": 1,
        "liquid_nodes": 1,
        "liquid_volume": m**2,
        "gas_volume": m**2,
        "mass_flux": mass / s,
        "mass": mass,
        "density": rho,
        "max_speed": speed,
        "kinetic_energy": mass * speed**2,
        "momentum": mass * speed,
        "drop_center": m,
        "drop_velocity": speed,
        "drop_spread": m**2,
        "force": mass * speed / s,
        "torque": mass * speed**2,
        "temperature": kelvin,
        "heat_flow": flux * m,
        "heat_in": flux * m * s,
        "energy": flux * m * s,
    }
    assert si_history["time"] == pytest.approx(history["step"] * s)
    for name in history.dtype.names:
        unit = next(unit for start, unit in of_columns.items() if name.startswith(start))
        error = np.abs(si_history[name] / unit - history[name]).max()
        assert error <= 1e-7 * np.abs(history[name]).max(), name
    assert summary["history_units"]["force_rotor_x"] == "N/m"
    assert "snapshots.png" in programs.plot("si")


def test_a_field_file_in_si_describes_itself_and_starts_another_run(programs):
    summary, _, fields = run(programs, drop(THICK_LIQUID))
    with h5py.File(programs.folder / "a/fields_000000100.hdf") as file:
        assert file.attrs["format_version"] == 3
        assert file.attrs["time"] == pytest.approx(summary["time"], rel=1e-15)
        assert list(file["VTKHDF"].attrs["Spacing"]) == [1e-5] * 3
    later = drop(THICK_LIQUID, liquid=[], initial={"file": "a/fields_000000100.hdf"})
    _, history, _ = run(programs, later, "b")
    assert history["mass"][0] == pytest.approx(fields["density"].sum() * 1e-10, rel=1e-12)
    assert history["max_speed"][0] == pytest.approx(summary["max_speed"], rel=1e-9)
    later["units"] = {**THICK_LIQUID, "spacing": 2e-5}
    assert "has the spacing 1e-05 m" in programs.refusal("meniscus", "run", write(programs, later))


def test_a_run_resumes_in_its_own_units_only(programs):
    _, whole, at_once = run(programs, drop(THICK_LIQUID, run={"steps": 300}), "whole")
    run(programs, drop(THICK_LIQUID))
    _, history, fields = run(programs, drop(THICK_LIQUID, run={"steps": 300}), "a", "--resume")
    assert (history == whole).all()
    assert (fields["density"] == at_once["density"]).all()
    # The lattice is the same for this fluid, so only the units tell it apart.
    heavier = {key: x if key == "spacing" else 2 * x for key, x in THICK_LIQUID.items()}
    name = write(programs, drop(heavier, run={"steps": 400}))
    assert "other units" in programs.refusal("meniscus", "run", name, "--out", "a", "--resume")


def test_a_porous_study_keeps_one_clock_and_its_units(programs):
    grain = {"shape": "ball", "center": [2e-4, 2e-4], "radius": 1e-4}
    case = {"units": THICK_LIQUID, "domain": {"size": [40, 40]}, "solid": [grain]}
    name = write(programs, {**case, "run": {"steps": 8000}})
    step = programs.check(name, "fluid.model=pseudopotential")["units"]["time_step"]
    command = ["meniscus-porous", "relative-permeability", name, "--saturations=1", "--out=a"]
    summary = programs.summary(*command)
    assert summary["liquid_viscosity"] == pytest.approx(5e-3)
    history = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)
    assert history["time"] == pytest.approx(step * history["step"])
    other = "--set=units.surface_tension=0.05"
    assert "the run began with" in programs.refusal(*command, "--resume", other)
