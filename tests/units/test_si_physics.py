"""A case in SI has the fluid that it states."""

import math
import re

import numpy as np
import pytest
from si_cases import HOT_WATER, THICK_LIQUID, WATER_AND_AIR, WITH_VAPOUR, drop, run, write

INVARIANT = {"source": "invariant"}
FLUIDS = {
    "water": (WATER_AND_AIR, {}),
    "invariant water": (WATER_AND_AIR, INVARIANT),
    "thick": (THICK_LIQUID, {}),
    "invariant thick": (THICK_LIQUID, INVARIANT),
    "tuned": ({**THICK_LIQUID, "time_step": 5.5e-7}, INVARIANT),
}


def radius_of(density, spacing):
    gas, liquid = density[0, 0], density[len(density) // 2, len(density) // 2]
    return spacing * math.sqrt((density - gas).sum() / (liquid - gas) / math.pi)


@pytest.mark.parametrize("name", FLUIDS)
def test_a_drop_has_laplaces_pressure_in_pascals(programs, name):
    units, scheme = FLUIDS[name]
    case = drop(
        units, 128, 40, scheme=scheme, run={"steps": 200000, "until": "steady"}, fluid=WITH_VAPOUR
    )
    _, _, fields = run(programs, case)
    jump = fields["pressure"][64, 64] - fields["pressure"][0, 0]
    expected = units["surface_tension"] / radius_of(fields["density"], units["spacing"])
    print(name, "pressure over Laplace's:", jump / expected)
    assert jump == pytest.approx(expected, rel=0.05)
    assert fields["density"][64, 64] == pytest.approx(units["liquid_density"], rel=0.02)
    if name != "tuned":
        sound = programs.check("case.toml")["vapour_sound_speed"]
        kelvin = math.exp(jump / (units["liquid_density"] * sound**2))
        assert fields["density"][0, 0] == pytest.approx(kelvin * units["gas_density"], rel=0.02)


def frequency_over_lambs(programs, units, scheme, fluid=WITH_VAPOUR):
    """Returns that ratio, and the warnings."""
    case = drop(units, 160, scheme=scheme, run={"time": 6e-3}, fluid=fluid)
    case["liquid"] = [{"shape": "ellipsoid", "center": [8e-4, 8e-4], "radii": [4.2e-4, 3.81e-4]}]
    case["output"] = {"track_drop": True, "history_interval": 1e-5}
    summary, history, _ = run(programs, case)
    time, stretch = history["time"], history["drop_spread_x"] - history["drop_spread_y"]
    before = np.flatnonzero(stretch[:-1] * stretch[1:] < 0)
    zeros = time[before] - stretch[before] * (np.diff(time) / np.diff(stretch))[before]
    assert len(zeros) >= 4
    measured = (len(zeros) - 1) / (2 * (zeros[-1] - zeros[0]))
    inertia = (units["liquid_density"] + units["gas_density"]) * 4e-4**3
    expected = math.sqrt(6 * units["surface_tension"] / inertia) / (2 * math.pi)
    print("frequency over Lamb's:", measured / expected)
    return measured / expected, summary["warnings"]


@pytest.mark.parametrize("name", FLUIDS)
def test_a_drop_has_lambs_frequency_in_hertz(programs, name):
    ratio, warnings = frequency_over_lambs(programs, *FLUIDS[name])
    assert ratio == pytest.approx(1, rel=0.05)
    assert not warnings


def test_a_drop_of_water_in_air_has_lambs_frequency(programs):
    found = frequency_over_lambs(programs, WATER_AND_AIR, {}, {})
    assert found == (pytest.approx(1, rel=0.015), [])


@pytest.mark.parametrize("changes", [{"time_step": 4e-7}, {"gas_density": 100}])
def test_a_warning_bounds_the_error_of_a_frequency_beyond_that(programs, changes):
    units = {**THICK_LIQUID, "gas_viscosity": 2e-6 * changes.get("gas_density", 10), **changes}
    ratio, (warning,) = frequency_over_lambs(programs, units, INVARIANT)
    bound = int(re.search(r"up to (\d+)% too fast", warning)[1])
    # The bound is that of a sphere, whose error is larger than a disc's.
    assert 5 < 100 * (ratio - 1) <= bound < 200 * (ratio - 1)


def test_a_high_speed_shortens_the_step_only_while_the_frequency_is_right(programs):
    case = drop(THICK_LIQUID, fluid=WITH_VAPOUR)
    untuned = programs.check(write(programs, case))["units"]["time_step"]
    case["liquid"][0]["velocity"] = [2.5, 0]
    check = programs.check(write(programs, case))
    assert check["units"]["time_step"] < 0.9 * untuned
    units = {**THICK_LIQUID, "time_step": check["units"]["time_step"]}
    assert frequency_over_lambs(programs, units, INVARIANT) == (pytest.approx(1, rel=0.05), [])


@pytest.mark.parametrize("phase", ["liquid", "gas"])
@pytest.mark.parametrize("model", ["immiscible", "pseudopotential"])
def test_each_phase_flows_with_its_viscosity(programs, phase, model):
    force, width = 2e3, 24e-5
    case = {
        "units": THICK_LIQUID,
        "domain": {"size": [4, 24], "periodic": [True, False]},
        "fluid": {"model": model},
        "initial": {"fill": phase},
        "force": {"body": [force, 0]},
        "side": [{"at": "y-", "type": "wall", "name": "floor"}],
        "run": {"time": 0.02},
    }
    summary, history, _ = run(programs, case)
    peak = force * width**2 / (8 * THICK_LIQUID[f"{phase}_viscosity"])
    assert summary["max_speed"] == pytest.approx(peak, rel=0.01)
    assert history["force_floor_x"][-1] == pytest.approx(force * width * 4e-5 / 2, rel=0.001)


def test_a_layer_of_liquid_conducts_and_stores_heat_as_stated(programs):
    walls = [{"at": "y-", "type": "wall", "temperature": 582, "name": "floor"}]
    walls.append({"at": "y+", "type": "pressure", "gauge_pressure": 0, "temperature": 584})
    case = {
        "units": HOT_WATER,
        "fluid": {"eos": "peng-robinson"},
        "heat": {},
        "domain": {"size": [4, 24], "periodic": [True, False]},
        "initial": {"fill": "liquid"},
        "side": walls,
        "run": {"time": 3e-6},
    }
    _, history, fields = run(programs, case)
    depth, length = 24 * 2e-8, 4 * 2e-8
    assert fields["temperature"][:, 0] == pytest.approx(582 + (np.arange(24) + 0.5) / 12, abs=0.05)
    assert history["heat_flow_floor"][-1] == pytest.approx(-0.53 * 2 / depth * length, rel=0.03)
    # Beyond the steady flow, the floor has taken a third of the heat that the whole jump holds.
    extra = history["heat_in_floor"][-1] - history["heat_flow_floor"][-1] * history["time"][-1]
    assert extra == pytest.approx(-690 * 6100 * 2 * depth * length / 3, rel=0.05)


def test_the_latent_heat_is_the_stated_one(programs):
    case = drop(HOT_WATER, heat={}, fluid={"eos": "peng-robinson"})
    check = programs.check(write(programs, case))
    assert check["latent_heat"] == pytest.approx(1.32e6, rel=1e-9)
    assert check["heat"]["liquid_prandtl_number"] == pytest.approx(8.2e-5 * 6100 / 0.53, rel=0.01)


@pytest.mark.parametrize("units", [{"spacing": 1e-5}, WATER_AND_AIR])
def test_a_slit_has_its_permeability_in_square_metres(programs, units):
    case = {
        "units": units,
        "domain": {"size": [4, 20]},
        "solid": [{"shape": "box", "min": [-1e-5, -0.5e-5], "max": [5e-5, 3.5e-5]}],
        "run": {"steps": 50000},
    }
    summary = programs.summary("meniscus-porous", "permeability", write(programs, case), "--out=a")
    assert summary["permeability"] == pytest.approx(0.8 * 16e-5**2 / 12, rel=0.01)
    assert programs.plot("a") == ["permeability.png"]
