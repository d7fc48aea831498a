"""What `check` says of a case in SI, and what it refuses."""

import math
import re

import pytest
from si_cases import HOT_WATER, THICK_LIQUID, WATER_AND_AIR, WITH_VAPOUR, drop, run, write


def refusal(programs, case):
    return programs.refusal("meniscus", "check", write(programs, case))


def test_check_gives_the_conversion_the_numbers_and_the_cost(programs):
    case = drop(THICK_LIQUID, run={"time": 1e-3}, force={"gravity": [0, -9.81]}, fluid=WITH_VAPOUR)
    case["liquid"][0]["velocity"] = [0.3, 0]
    check = programs.check(write(programs, case))
    numbers, step = check["numbers"], check["units"]["time_step"]
    assert (numbers["length"], numbers["speed"]) == pytest.approx((4e-4, 0.3))
    assert numbers["reynolds"] == pytest.approx(998 * 0.3 * 4e-4 / 5e-3, rel=1e-3)
    assert numbers["weber"] == pytest.approx(998 * 0.3**2 * 4e-4 / 0.07, rel=1e-3)
    assert numbers["ohnesorge"] == pytest.approx(5e-3 / math.sqrt(998 * 0.07 * 4e-4), rel=1e-3)
    assert numbers["bond"] == pytest.approx(988 * 9.81 * 4e-4**2 / 0.07, rel=1e-3)
    assert numbers["mach"] == pytest.approx(0.3 / check["vapour_sound_speed"])
    assert check["node_updates"] == 64 * 64 * round(1e-3 / step)
    text = programs.run("meniscus", "check", "case.toml").stdout
    for line in [r"time step +\S+ s", r"surface tension +0.07 N/m", "Mach number", "cost"]:
        assert re.search(line, text), text


@pytest.mark.parametrize(
    ("units", "speed"),
    [
        ({**WATER_AND_AIR, "spacing": 1e-3}, 0),
        ({**WATER_AND_AIR, "liquid_viscosity": 1.0}, 0),
        ({**WATER_AND_AIR, "gas_density": 0.01, "gas_viscosity": 5e-6}, 0),
        ({**THICK_LIQUID, "gas_density": 900, "liquid_viscosity": 0.1, "gas_viscosity": 0.05}, 0),
        ({**THICK_LIQUID, "time_step": 1e-9}, 0),
        (WATER_AND_AIR, 20),
    ],
)
def test_every_way_out_of_a_refusal_runs(programs, units, speed):
    def moving(units, speed):
        case = drop(units, run={"steps": 3000}, fluid=WITH_VAPOUR)
        case["liquid"][0]["velocity"] = [speed, 0]
        return case

    ways = refusal(programs, moving(units, speed)).rsplit(": give ", 1)[1].split("; or ")
    for number, way in enumerate(ways):
        changes = {key: float(x) for key, x in re.findall(r"units\.(\w+) = ([\d.e+-]+\d|\d)", way)}
        slower = re.search(r"speeds of at most (\S+)", way)
        changed = {**units, **changes}
        if way.startswith("no units.time_step"):
            del changed["time_step"]
        assert changed != units or slower, way
        case = moving(changed, float(slower[1]) if slower else speed)
        summary, _, _ = run(programs, case, f"way-{number}")
        assert summary["density_max"] == pytest.approx(998, rel=0.1), way


def test_water_and_a_vapour_at_a_millimetre_get_a_spacing_and_a_viscosity(programs):
    text = refusal(programs, drop({**WATER_AND_AIR, "spacing": 1e-3}, fluid=WITH_VAPOUR))
    assert re.search(r"case.toml:1.*units.spacing = \S+ m.*; or units.liquid_viscosity = ", text)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"units": {"spacing": 1e-5}}, "liquid_density = 998 (in kg/m^3)"),
        ({"units": {**THICK_LIQUID, "spacing": -1}}, "give a number above 0, in m"),
        ({"units": {**THICK_LIQUID, "spaceing": 1}}, "spacing"),
        ({"fluid": {"tau": 0.8}}, "follows from liquid_viscosity"),
        ({"fluid": {"reduced_temperature": 0.7}}, "in a case with [units]"),
        ({"scheme": {"k1": 0.1}}, "follows from surface_tension"),
        ({"fluid": {"interface_width": 1e-7}}, "2 to 200 nodes, or 2e-05 to 0.002 m"),
        ({"run": {"steps": 10, "time": 1}}, "time replaces steps"),
        ({"run": {"time": -1}}, "run.time is -1"),
        ({"output": {"fields_every": 1e-3}}, "give fields_interval instead"),
        ({"initial": {"fill": 5000}}, "is 5000 kg/m^3"),
        ({"domain": {"size": [64, 64], "periodic": False, "wall_density": 1200}}, "1200 kg/m^3"),
        ({"heat": {}}, "saturation_temperature = 373"),
        ({"heat": {}, "units": {**HOT_WATER, "liquid_specific_heat": 6.1}}, "J/(kg K) or more"),
        (
            {"heat": {}, "units": HOT_WATER, "initial": {"reduced_temperature": 0.9}},
            "give temperature instead, in K",
        ),
    ],
)
def test_a_value_that_is_not_in_si_is_refused(programs, tables, words):
    assert words in refusal(programs, {**drop(THICK_LIQUID), **tables})


def test_seconds_need_units(programs):
    case = {"domain": {"size": [8, 8]}, "fluid": {"reduced_temperature": 0.8}, "run": {"time": 1}}
    assert "needs [units]" in refusal(programs, case)


@pytest.mark.parametrize(("center", "radius"), [(32, 20), (0.32, 0.2), (3.2e-4, 0.2)])
def test_a_drop_that_is_not_in_metres_gets_a_warning(programs, center, radius):
    case = drop(THICK_LIQUID, liquid=[{"shape": "ball", "center": [center] * 2, "radius": radius}])
    assert "in metres" in programs.check(write(programs, case))["warnings"][0]


def test_thermal_properties_without_heat_get_a_warning(programs):
    plain = programs.check(write(programs, drop(THICK_LIQUID)))
    check = programs.check("case.toml", "units.latent_heat=2e6")
    assert any("have no effect: add [heat]" in warning for warning in check["warnings"])
    assert check["units"] == plain["units"]


def test_a_size_may_be_a_quotient_of_lengths(programs):
    case = drop(THICK_LIQUID, domain={"size": [1.2e-3 / 1e-5, 64]})
    assert programs.check(write(programs, case))["fluid_nodes"] == 120 * 64


def test_a_mesh_in_millimetres_is_reported_in_metres(programs):
    corners = ["0 0 -1", "0.3 0 -1", "0 0.3 -1", "0 0 1"]
    faces = [
        "".join(f"vertex {corners[int(i)]}\n" for i in x) for x in ["021", "013", "032", "123"]
    ]
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{x}endloop\nendfacet\n" for x in faces)
    (programs.folder / "a.stl").write_text(f"solid a\n{facets}endsolid a\n")
    case = drop(THICK_LIQUID, solid=[{"shape": "mesh", "file": "a.stl", "offset": [1, 1]}])
    case["domain"]["periodic"] = False
    (warning,) = programs.check(write(programs, case))["warnings"]
    assert "to (1.3, 1.3, 1) m" in warning and "number of metres" in warning
    check = programs.check("case.toml", "solid.scale=1e-3", "solid.offset=[5e-6, 5e-6]")
    assert check["fluid_nodes"] == pytest.approx(64 * 64 - 15**2 / 2, abs=8)


def test_a_pool_that_will_boil_has_the_numbers_of_two_phases(programs):
    check = programs.check(programs.root / "apps/examples/boiling-si.toml")
    numbers = check["numbers"]
    assert numbers["mach"] == pytest.approx(numbers["speed"] / check["vapour_sound_speed"])
    assert numbers["bond"] == pytest.approx(635 * 1e7 * 1e-5**2 / 0.012, rel=1e-3)


def test_a_real_absolute_pressure_gets_a_warning(programs):
    example = programs.root / "apps/examples/boiling-si.toml"
    warnings = programs.check(example, "side.1.pressure=1e6")["warnings"]
    assert any("give gauge_pressure" in warning for warning in warnings)


@pytest.mark.parametrize(("wall", "is_cooled"), [(570, False), (640, True)])
def test_vapour_that_fast_evaporation_has_cooled_gets_a_warning(programs, wall, is_cooled):
    at_70_bar = {"liquid_density": 740, "gas_density": 36.5, "surface_tension": 0.0176}
    at_70_bar.update(saturation_temperature=559, latent_heat=1.505e6, liquid_specific_heat=5400)
    floor = {"at": "y-", "type": "wall", "temperature": wall, "contact_angle": 45}
    case = {
        "units": {**HOT_WATER, **at_70_bar, "spacing": 5e-8, "gas_conductivity": 0.063},
        "domain": {"size": [4, 100], "periodic": [True, False]},
        "fluid": {"eos": "peng-robinson"},
        "scheme": {"source": "invariant"},
        "heat": {},
        "initial": {"fill": "liquid"},
        "side": [floor, {"at": "y+", "type": "pressure", "gauge_pressure": 0}],
        "run": {"time": 3e-6},
    }
    summary, _, _ = run(programs, case)
    assert (summary["temperature_min"] < 559 - 0.03 * 660) == is_cooled
    assert any("falsely cooled" in warning for warning in summary["warnings"]) == is_cooled


def test_the_times_of_a_side_are_refused_in_seconds(programs):
    def vessel(**top):
        domain = {"size": [64, 64], "periodic": [True, False]}
        return drop(THICK_LIQUID, domain=domain, side=[{"at": "y+", **top}])

    text = refusal(programs, vessel(type="outflow", response_time=1e-9))
    least = float(re.search(r"response_time = 1e-09 s: give (\S+) s or more", text)[1])
    programs.check(write(programs, vessel(type="outflow", response_time=least)))
    assert "or more" in refusal(programs, vessel(type="outflow", response_time=0.99 * least))
    assert "has ramp_time" in refusal(programs, vessel(type="wall", ramp_time=1e-3))


def test_a_run_that_is_too_short_is_told_to_take_more_time(programs):
    pool = programs.root / "apps/examples/boiling-si.toml"
    warnings = programs.check(pool, "heat.frozen_time=1")["warnings"]
    assert any("frozen_time lasts the whole run: raise run.time" in text for text in warnings)
    case = write(programs, drop(THICK_LIQUID, run={"time": 1e-5, "until": "steady"}))
    assert "raise run.time" in programs.run("meniscus", "run", case, status=1).stderr
