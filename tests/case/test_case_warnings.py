"""Tests the warnings about a newcomer's likely mistakes in a case that is still valid."""

import h5py
import numpy as np
import pytest

WIRE = """
domain = { size = [200, 240], periodic = [true, false] }
fluid = { reduced_temperature = 0.7, tau = 0.6 }
liquid = [{ shape = "ball", center = [100, 170], radius = 40 }]
solid = [{ shape = "ball", center = [100, 95], radius = 20 }]
force.gravity = [0, -2e-6]
run.steps = 6000
"""


def warnings(programs, name, *settings):
    return programs.check(name, *settings)["warnings"]


@pytest.mark.parametrize(
    ("setting", "part"),
    [
        ("force.gravity=[0,-9.81]", "Mach"),
        ("force.gravity=[0,-1e-3]", "Mach"),
        ("liquid.center=[100,370]", "[[liquid]] number 1 covers no node"),
        ("solid.center=[100,950]", "[[solid]] number 1 covers no node"),
        ("solid.radius=0.0005", "smaller than a node"),
    ],
)
def test_a_likely_mistake_is_pointed_out(programs, case, setting, part):
    (warning,) = warnings(programs, case(WIRE), setting)
    assert part in warning


@pytest.mark.parametrize("center", ["[100,95]", "[100,259]", "[-19,95]"])
def test_one_node_within_a_shape_is_enough(programs, case, center):
    assert warnings(programs, case(WIRE), f"solid.center={center}") == []


def test_gravity_in_si_units_is_noticed_with_masks_and_initial_files(programs, case):
    (np.arange(96, dtype=np.uint8) != 77).astype(np.uint8).tofile(programs.folder / "mask.raw")
    with h5py.File(programs.folder / "start.hdf", "w") as file:
        file.update({"density": np.full((8, 12), 0.5), "velocity": np.zeros((8, 12, 2))})
    for line in ['solid = { shape = "image", file = "mask.raw" }', 'initial.file = "start.hdf"']:
        text = "domain.size = [12, 8]\nfluid.reduced_temperature = 0.7\nrun.steps = 100\n"
        name = case(f"{text}force.reference_density = 0\n{line}")
        assert warnings(programs, name, "force.gravity=[0,-1e-5]") == []
        assert "Mach" in warnings(programs, name, "force.gravity=[0,-9.81]")[0]


def test_the_peak_speed_is_reported_also_after_a_restart(programs, case):
    run = ["meniscus", "run", case(WIRE), "--set", "liquid.velocity=[0,-0.03]", "--out", "a"]
    programs.run(*run, "--set", "run.steps=1000")
    summary = programs.summary(*run, "--set", "run.steps=1100", "--resume")
    speeds = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)[
        "max_speed"
    ]
    assert summary["peak_speed"] == speeds.max()
    assert speeds.max() > speeds[-2:].max()


WIND = """
domain.size = [80, 80]
fluid.reduced_temperature = 0.7
liquid = { shape = "ball", center = [40, 40], radius = 20 }
run.steps = 100
"""


def test_a_wind_that_erases_the_drop_is_pointed_to_the_key_that_it_needs(programs, case):
    box = 'gas = { shape = "box", min = [0, 0], max = [79, 79], velocity = [0.02, 0] }'
    (warning,) = warnings(programs, case(WIND + box))
    assert "liquid region number 1" in warning
    assert "initial.velocity" in warning
    assert programs.summary("meniscus", "run", "case.toml")["warnings"] == [warning]

    summary = programs.summary("meniscus", "run", case(WIND + "initial.velocity = [0.02, 0]"))
    assert summary["warnings"] == []
    assert summary["density_max"] > 10 * summary["density_min"]
    assert summary["peak_speed"] >= 0.0199
    assert summary["parameters"]["initial"]["velocity"] == [0.02, 0]


def vapour_sound_speed(programs):
    """Computes the vapour's speed of sound independently, from the van der Waals pressure."""
    summary = programs.summary("meniscus", "eos")
    fluid, gas = summary["parameters"]["fluid"], summary["lattice"]["gas_density"]
    stiffness = fluid["temperature"] / (1 - fluid["b"] * gas) ** 2 - 2 * fluid["a"] * gas
    speed = np.sqrt(fluid["scale"] * stiffness)
    assert summary["vapour_sound_speed"] == pytest.approx(speed, rel=1e-6)
    return speed


def test_a_wind_is_held_to_the_vapours_speed_of_sound_and_a_drop_is_not(programs, case):
    sound, key = vapour_sound_speed(programs), "initial.velocity"
    assert warnings(programs, case(WIND), f"liquid.velocity=[{0.6 * sound},0]") == []
    assert "lattice's own errors" in warnings(programs, case(WIND), "liquid.velocity=[0.11,0]")[0]
    assert warnings(programs, case(WIND), f"{key}=[{0.45 * sound},0]") == []
    (warning,) = warnings(programs, case(WIND), f"{key}=[0,{0.6 * sound}]")
    assert "Mach number of 0.6 by the vapour's" in warning


def test_liquid_alone_is_held_only_to_the_lattices_speed(programs, case):
    name = case("domain.size = [8, 8]\nfluid.reduced_temperature = 0.7\nrun.steps = 1")
    assert warnings(programs, name, "initial.fill=liquid", "initial.velocity=[0.09,0]") == []
    (warning,) = warnings(programs, name, "initial.fill=liquid", "initial.velocity=[0.11,0]")
    assert "by the liquid's" in warning
    assert "within 0.1 " in warning


@pytest.mark.parametrize("size", [[24, 24], [24, 24, 4]])
def test_a_run_warns_of_the_speed_that_it_reached(programs, case, size):
    """A rotating wall drives the gas to a speed that the estimate before the run cannot predict."""
    center = [11.5, 11.5, 0][: len(size)]
    name = case(
        f"domain.size = {size}\nfluid.reduced_temperature = 0.7\nrun.steps = 300\n"
        f'solid = {{ shape = "cylinder", center = {center}, radius = 6, angular_velocity = 0.025 }}'
    )
    summary = programs.summary("meniscus", "run", name)
    (warning,) = summary["warnings"]
    assert f"Mach number of {summary['peak_speed'] / vapour_sound_speed(programs):.2g} " in warning
    slower = ["--set", "solid.angular_velocity=0.008"]
    assert programs.summary("meniscus", "run", name, *slower)["warnings"] == []


def test_a_pool_at_rest_is_not_taken_to_fall(programs, case):
    name = case(
        "domain = { size = [20, 130], periodic = [true, false] }\nfluid.reduced_temperature = 0.6\n"
        'liquid = { shape = "box", min = [0, 0], max = [19, 60] }\nrun.steps = 20000'
    )
    assert warnings(programs, name, "force.gravity=[0,-5e-5]") == []
    assert "Mach" in warnings(programs, name, "force.gravity=[0,5e-4]")[0]


def test_a_closed_column_of_one_phase_only_settles(programs, case):
    name = case(
        "domain = { size = [2, 200], periodic = [true, false] }\nfluid.reduced_temperature = 0.7\n"
        "force.gravity = [0, -2e-5]\nrun.steps = 20000"
    )
    assert programs.summary("meniscus", "run", name)["warnings"] == []
    assert "Mach" in warnings(programs, name, "force.gravity=[0,-4e-4]")[0]


THIN_LIQUID = """
domain = { size = [160, 72], periodic = [true, true] }
fluid = { eos = "pr", reduced_temperature = 0.6, tau = 0.55 }
scheme.source = "invariant"
liquid = [{ shape = "ball", center = [80, 35], radius = 24, velocity = [0, -0.03] }]
run.steps = 100
"""
WALLS = "domain.periodic=[true,false]"


def range_warnings(programs, name, *settings):
    return [w for w in warnings(programs, name, *settings) if "stable range" in w]


def test_an_impact_has_a_narrower_stable_range(programs, case):
    name = case(THIN_LIQUID)
    assert range_warnings(programs, name) == []
    assert range_warnings(programs, name, WALLS, "liquid.velocity=[0,-0.01]") == []
    (warning,) = range_warnings(programs, name, WALLS)
    assert "of an impact" in warning
    assert warning.endswith(": give fluid.gas_tau = 0.6")


def test_a_drop_that_falls_far_is_an_impact(programs, case):
    at_rest = [case(THIN_LIQUID), WALLS, "liquid.velocity=[0,0]"]
    assert range_warnings(programs, *at_rest, "force.gravity=[0,-1e-6]") == []
    (warning,) = range_warnings(programs, *at_rest, "force.gravity=[0,-1e-5]")
    assert "of an impact" in warning


def test_one_phase_is_not_held_to_the_range_of_drops(programs, case):
    name = case("domain.size = [8, 8]\nfluid.reduced_temperature = 0.5\nrun.steps = 1")
    assert warnings(programs, name, "initial.fill=liquid", "fluid.tau=0.51") == []


def test_a_viscous_gas_does_not_hide_a_fast_liquid(programs, case):
    name = case("""
domain.size = [8, 64]
fluid = { reduced_temperature = 0.7, tau = 0.53, gas_tau = 1.5 }
solid = { shape = "box", min = [-10, -10], max = [20, 1.5] }
liquid = { shape = "box", min = [-10, 8], max = [20, 58] }
force.gravity = [2e-5, 0]
run.steps = 40000
""")
    (warning,) = warnings(programs, name)
    assert "the force may drive the speed" in warning


@pytest.mark.parametrize(
    "settings",
    [
        [WALLS, "fluid.tau=0.51"],
        ["fluid.tau=0.503", "fluid.gas_tau=1"],
        ["fluid.tau=3"],
        ["fluid.tau=0.8", "fluid.gas_tau=3"],
        [WALLS, "scheme.source=improved"],
        ["fluid.eos=vdw", "fluid.reduced_temperature=0.45", "fluid.tau=0.51", "fluid.gas_tau=1"],
    ],
)
def test_each_fix_for_the_stable_range_removes_the_warning(programs, case, settings):
    name = case(THIN_LIQUID)
    (warning,) = range_warnings(programs, name, *settings)
    for fix in warning.split(": give ")[1].split(", or "):
        changes = [change.replace(" ", "") for change in fix.split(" and ")]
        assert range_warnings(programs, name, *settings, *changes) == [], warning
