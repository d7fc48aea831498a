"""Cases of water and air, as a user states them, come out true."""

import math

import numpy as np
import pytest
from si_cases import THICK_LIQUID, WATER_AND_AIR, drop, run, write

AIR = {"spacing": 1e-5, "gas_density": 1.2, "gas_viscosity": 1.8e-5}
WATER = {"spacing": 1e-5, "liquid_density": 998, "liquid_viscosity": 1e-3}


def channel(units, speed, time, size=(80, 20), **tables):
    inlet = {"at": "x-", "type": "velocity", "velocity": [speed, 0], "profile": "parabolic"}
    return {
        "units": units,
        "domain": {"size": list(size), "periodic": False},
        "side": [{**inlet, "ramp_time": time / 10}, {"at": "x+", "type": "outflow"}],
        "run": {"time": time},
        **tables,
    }


@pytest.mark.parametrize(
    ("tables", "model"),
    [
        ({}, "immiscible"),
        ({"scheme": {"source": "invariant"}}, "immiscible"),
        ({"fluid": {"interface_width": 5}}, "immiscible"),
        ({"fluid": {"eos": "van-der-waals"}}, "pseudopotential"),
        ({"scheme": {"source": "improved"}}, "pseudopotential"),
        ({"fluid": {"model": "pseudopotential"}}, "pseudopotential"),
    ],
)
def test_a_case_changes_phase_only_if_it_asks_to(programs, tables, model):
    summary, _, _ = run(programs, drop(THICK_LIQUID, **tables))
    assert summary["parameters"]["fluid"]["model"] == model


def test_a_run_resumes_with_the_model_that_began_it(programs):
    case = drop(THICK_LIQUID)
    run(programs, case, "a", "--set", "fluid.model=pseudopotential")
    summary, _, _ = run(programs, case, "a", "--resume", "--set", "run.steps=200")
    assert summary["parameters"]["fluid"]["model"] == "pseudopotential"


@pytest.mark.parametrize(
    ("units", "phase", "speed", "time"),
    [(AIR, "gas", 0.1, 0.01), (WATER_AND_AIR, "gas", 0.1, 0.01), (WATER, "liquid", 0.02, 0.04)],
)
def test_one_fluid_has_poiseuilles_flux_and_pressure(programs, units, phase, speed, time):
    _, history, fields = run(programs, channel(units, speed, time))
    flux = units[f"{phase}_density"] * 2 / 3 * speed * 2e-4
    assert -history["mass_flux_x+"][-1] == pytest.approx(flux, rel=0.01)
    gradient = (fields["pressure"][10, 30] - fields["pressure"][10, 60]) / 3e-4
    assert gradient == pytest.approx(8 * units[f"{phase}_viscosity"] * speed / 4e-8, rel=0.02)


def test_a_vapour_that_its_flow_would_compress_is_refused_with_the_way_out(programs):
    case = channel(WATER_AND_AIR, 0.1, 3e-3, (200, 20), fluid={"model": "pseudopotential"})
    assert 'fluid.model = "immiscible"' in programs.refusal(
        "meniscus", "check", write(programs, case)
    )
    case["side"][0]["velocity"] = [0.002, 0]
    programs.run("meniscus", "check", write(programs, case))


def test_air_pushes_a_plug_of_water_with_its_mean_speed(programs):
    plug = {"shape": "box", "min": [8e-5, -1e-5], "max": [1.4e-4, 1e-4]}
    units = {**WATER_AND_AIR, "spacing": 2e-6}
    case = channel(units, 0.15, 6e-4, (150, 24), liquid=[plug], output={"track_drop": True})
    _, history, _ = run(programs, case)
    moved = history["drop_center_x"][-1] - history["drop_center_x"][0]
    assert moved == pytest.approx(0.1 * 0.95 * 6e-4, rel=0.03)


def test_a_bubble_of_air_stays_and_has_laplaces_pressure(programs):
    case = drop(WATER_AND_AIR, initial={"fill": "liquid"}, run={"time": 1e-3})
    case["gas"] = case.pop("liquid")
    _, history, fields = run(programs, case)
    assert history["gas_volume"] == pytest.approx(math.pi * 4e-8, rel=1e-3)
    area = np.sum(1 - fields["liquid_fraction"]) * 1e-10
    assert area == pytest.approx(math.pi * 4e-8, rel=0.01)
    jump = fields["pressure"][32, 32] - fields["pressure"][0, 0]
    assert jump == pytest.approx(0.072 / 2e-4, rel=0.01)


def test_a_field_file_starts_another_run_even_if_the_densities_are_equal(programs):
    case = drop({**THICK_LIQUID, "gas_density": 998, "gas_viscosity": 0.01})
    _, _, first = run(programs, case)
    assert "snapshots.png" in programs.plot("a")
    del case["liquid"]
    case["initial"] = {"file": str(max((programs.folder / "a").glob("fields_*.hdf")))}
    _, _, second = run(programs, case, "b")
    assert np.abs(second["liquid_fraction"] - first["liquid_fraction"]).max() < 0.02
    assert np.ptp(second["pressure"]) == pytest.approx(0.07 / 2e-4, rel=0.03)
