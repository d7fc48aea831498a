"""Tests [[side]], named solids and smooth images through case files."""

import csv
import math

import numpy as np
import pytest

BOX = """
domain = { size = [60, 24], periodic = false }
fluid = { reduced_temperature = 0.7, tau = 0.8 }
run.steps = 400
"""
INLET = '[[side]]\nat = "x-"\ntype = "velocity"\nvelocity = [0.01, 0]\n'
OUTLET = '[[side]]\nat = "x+"\ntype = "outflow"\n'
PRESSURE = '[[side]]\nat = "x+"\ntype = "pressure"\n'
NOZZLE = INLET + 'shape = "ball"\ncenter = [0, 12]\nradius = 5\n'
POST = '[[solid]]\nshape = "ball"\ncenter = [30, 11.2]\nradius = 4.3\nname = "post"\n'
DAM = '[[solid]]\nshape = "box"\nmin = [{}, 0]\nmax = [{}, 23]\n'

SLOPE = """
domain = { size = [110, 80], periodic = false }
fluid.reduced_temperature = 0.7
liquid = { shape = "ball", center = [50.0, 27.3], radius = 24 }
force.gravity = [3.625e-06, 1.69e-06]
run.steps = 12000
output.track_drop = true
[[solid]]
"""


def history_in(folder):
    with (folder / "history.csv").open() as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def test_the_history_balances_the_mass_from_line_to_line(programs, case):
    text = BOX + NOZZLE + 'phase = "liquid"\nname = "jet"\n' + INLET + OUTLET + POST
    summary = programs.summary("meniscus", "run", case(text), "--out", "a")
    history = history_in(programs.folder / "a")
    flux = history["mass_flux_jet"] + history["mass_flux_x-"] + history["mass_flux_x+"]
    assert np.diff(history["mass"]) == pytest.approx(flux[1:] * 100, abs=1e-10)
    assert history["mass_in_jet"][-1] > 100
    assert history["force_post_x"][-1] > 0
    assert list(history)[-3:] == ["force_post_x", "force_post_y", "torque_post_z"]
    assert [side["phase"] for side in summary["parameters"]["sides"]] == ["liquid", "gas", "gas"]
    assert "history.png" in programs.plot("a")


@pytest.mark.parametrize("stop", [200, 230])
def test_a_resumed_run_writes_the_same_history(programs, case, stop):
    name = case(BOX + INLET + "ramp_steps = 300\n" + OUTLET + POST)
    programs.run("meniscus", "run", name, "--out", "a")
    programs.run("meniscus", "run", name, "--out", "b", "--set", f"run.steps={stop}")
    renamed = ["--out", "b", "--resume", "--set", "solid.name=pillar"]
    assert "keep them as they were" in programs.refusal("meniscus", "run", name, *renamed)
    programs.run("meniscus", "run", name, "--out", "b", "--resume")
    unbroken, resumed = ((programs.folder / x / "history.csv").read_text() for x in "ab")
    assert resumed == unbroken


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (BOX.replace("false", "[true, false]") + INLET, ["case.toml:5", "periodic axis"]),
        (BOX + INLET + INLET, ["case.toml:9", "second rule"]),
        (BOX + NOZZLE + NOZZLE, ["second rule for the node (0, 7)"]),
        (BOX + NOZZLE + '[[side]]\nat = "x-"\ntype = "symmetry"', ["must have all of it"]),
        (BOX + INLET.replace("x-", "z-"), ["two dimensions"]),
        (BOX + INLET.replace("x-", "x"), ["x- or x+ or y-"]),
        (BOX + INLET.replace('"velocity"', '"inlet"'), ["symmetry or velocity"]),
        (BOX + INLET.replace('"velocity"', '"wall"'), ["along the wall"]),
        (BOX + '[[side]]\nat = "x-"', ["side.type is missing"]),
        (BOX + '[[side]]\nat = "x-"\ntype = "velocity"', ["side.velocity is missing"]),
        (BOX + INLET.replace("0.01", "2"), ["more than the lattice can carry"]),
        (BOX + INLET + "presure = 1", ["did you mean pressure?"]),
        (BOX + INLET + "radius = 3", ["side.shape is missing"]),
        (BOX + INLET + "contact_angle = 60", ["only a wall takes"]),
        (BOX + OUTLET + "pressure = 0.01", ["only a pressure side takes"]),
        (BOX + OUTLET + "response_steps = 1", ["give 4 or more"]),
        (BOX + PRESSURE, ["no pressure"]),
        (BOX + PRESSURE + "pressure = 0.01\ngauge_pressure = 0", ["two pressures"]),
        (BOX + PRESSURE + "pressure = 0.5", ["the gas cannot have", "between 0 and 0.0"]),
        (BOX + PRESSURE + 'gauge_pressure = -1\nphase = "liquid"', ["liquid", "between -0."]),
        (BOX + NOZZLE.replace("[0, 12]", "[30, 12]"), ["covers no node", "x = 0"]),
        (BOX + INLET + DAM.format(0, 3), ["reaches no fluid"]),
        (BOX.replace("false", "[false, true]") + INLET + 'profile = "parabolic"', ["no wall"]),
        (BOX + POST.replace("post", "a,b"), ["case.toml:9", "letters, digits"]),
        (BOX + INLET + 'name = "a"\n' + OUTLET + 'name = "a"', ["give each its own"]),
        (
            BOX.replace("0.7", "1.5") + "initial.fill = 1\n" + PRESSURE + "gauge_pressure = 0",
            ["no saturation pressure", "which is 0.04"],
        ),
    ],
)
def test_check_refuses_what_cannot_work(programs, case, text, parts):
    message = programs.refusal("meniscus", "check", case(text))
    assert all(part in message for part in parts), message


def test_every_pressure_in_the_stated_range_is_accepted(programs, case):
    name = case(BOX + PRESSURE + "pressure = 0.5")
    highest = float(programs.refusal("meniscus", "check", name).split(" and ")[-1].split(",")[0])
    (side,) = programs.check(name, f"side.pressure={0.999 * highest}")["parameters"]["sides"]
    assert side["pressure"] == pytest.approx(0.999 * highest)
    programs.refusal("meniscus", "check", name, "--set", f"side.pressure={1.001 * highest}")


@pytest.mark.parametrize(
    ("text", "part"),
    [
        (BOX + INLET, "inflow with no way out"),
        (BOX + INLET + OUTLET + DAM.format(30, 33), "inflow with no way out"),
        (BOX + INLET.replace("0.01", "-0.01"), "outflow with no way in"),
        (BOX + INLET + INLET.replace("x-", "x+").replace("0.01", "0.02"), "let out 0.48"),
        (BOX + INLET.replace("0.01", "0.09") + OUTLET, "Mach number"),
        (
            BOX.replace("0.8", "0.503") + INLET + OUTLET,
            "relaxation time of the phase there to 0.504",
        ),
        (BOX + "force.gravity = [0, -1e-5]\n" + INLET + OUTLET, "one pressure all over"),
    ],
)
def test_check_warns_of_what_will_go_wrong(programs, case, text, part):
    (warning,) = programs.check(case(text))["warnings"]
    assert part in warning


def test_a_sound_case_has_no_warning(programs, case):
    assert programs.check(case(BOX + INLET + OUTLET + POST))["warnings"] == []
    assert programs.check(case(BOX + INLET + INLET.replace("x-", "x+")))["warnings"] == []


def test_a_drop_slides_on_a_smooth_image_as_on_the_plane(programs, case):
    normal = (-math.sin(math.radians(25)), math.cos(math.radians(25)))
    y, x = np.mgrid[79:-1:-1, 0:110]
    is_fluid = (x - 50) * normal[0] + (y - 27.3) * normal[1] > 0
    (programs.folder / "slope.raw").write_bytes((255 * is_fluid).astype(np.uint8).tobytes())

    def speed(solid):
        flags = ["--out", "a", "--overwrite"]
        summary = programs.summary("meniscus", "run", case(SLOPE + solid), *flags)
        center = history_in(programs.folder / "a")["drop_center_x"]
        return (center[120] - center[40]) / 8000, summary["warnings"]

    plane, _ = speed(f'shape = "half-space"\npoint = [50, 27.3]\nnormal = {list(normal)}')
    stepped, (warning,) = speed('shape = "image"\nfile = "slope.raw"\nsmooth = false')
    assert abs(stepped) < 0.1 * plane
    assert "pin contact lines" in warning
    assert "smooth = true" in warning
    assert speed('shape = "image"\nfile = "slope.raw"') == (
        pytest.approx(plane, rel=0.1),
        [],
    )


def test_each_of_many_nozzles_has_its_own_nodes_and_its_own_way_out(programs, case):
    nozzles = [
        INLET + f'shape = "box"\nmin = [0, {4 * i + 1}]\nmax = [0, {4 * i + 2}]\n' for i in range(6)
    ]
    cap = '[[solid]]\nshape = "box"\nmin = [{}, {}]\nmax = [3, {}]\n'
    caps = cap.format(0, 7.6, 8.4) + cap.format(0, 15.6, 16.4) + cap.format(2, 8, 16)
    text = BOX + "".join(nozzles) + OUTLET
    programs.run("meniscus", "run", case(text), "--out", "a")
    with (programs.folder / "a/history.csv").open() as file:
        last = list(csv.DictReader(file))[-1]
    fluxes = [float(last[f"mass_flux_x-{end}"]) for end in ["", "_2", "_3", "_4", "_5", "_6"]]
    assert fluxes == pytest.approx(fluxes[::-1], rel=1e-9) and min(fluxes) > 0

    for closed, expected in [("", False), (caps, True)]:
        warnings = programs.check(case(text + closed))["warnings"]
        assert any("no way out" in warning for warning in warnings) == expected
