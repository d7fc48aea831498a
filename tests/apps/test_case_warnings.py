"""Slips of a newcomer that leave a case valid."""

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
    flags = [word for setting in settings for word in ["--set", setting]]
    return programs.summary("meniscus", "check", name, *flags)["warnings"]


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
def test_a_slip_is_pointed_out(programs, case, setting, part):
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
