"""The key `repeat` gives what a table for each copy gives."""

import h5py
import numpy as np
import pytest
from test_meshes import FACETS, stl

BASE = """
domain = { size = [40, 20], periodic = [true, false] }
fluid.reduced_temperature = 0.8
run.steps = 20
"""
REPEAT = "repeat = { count = [3, 2], step = [12, 8] }\n"


def flow_of(programs, name):
    programs.run("meniscus", "run", name, "--out", "a", "--overwrite")
    with h5py.File(programs.folder / "a/fields_000000020.hdf") as file:
        data = file["VTKHDF/PointData"]
        return np.concatenate([np.ravel(data[key]) for key in ("density", "velocity")])


@pytest.mark.parametrize(
    "table",
    [
        lambda x,
        y: f"[[solid]]\nshape = ball\ncenter = [{x}, {y}]\nradius = 2.6\nangular_velocity = 2e-3",
        lambda x, y: f"[[solid]]\nshape = box\nmin = [{x}, {y}]\nmax = [{x + 0.2}, {y + 3}]",
        lambda x, y: f"[[liquid]]\nshape = ball\ncenter = [{x}, {y}]\nradius = 3",
        lambda x,
        y: f"[[solid]]\nshape = mesh\nfile = 'part.stl'\nscale = 2.1\noffset = [{x}, {y}, -0.3]",
    ],
)
def test_copies_give_the_flow_of_separate_tables(programs, case, table):
    (programs.folder / "part.stl").write_text(stl(FACETS))
    force = "force.body = [1e-5, 0]\n"
    apart = "\n".join(table(5.3 + x, 5.1 + y) for x in (0, 12, 24) for y in (0, 8))
    expected = flow_of(programs, case(BASE + force + apart))
    together = flow_of(programs, case(f"{BASE}{force}{table(5.3, 5.1)}\n{REPEAT}"))
    assert together == pytest.approx(expected, abs=1e-9)


def test_stripes_start_at_a_wall_and_count_in_metres(programs, case):
    name = case("""
[units]
spacing = 1e-5
liquid_density = 998
gas_density = 1.2
liquid_viscosity = 1e-3
gas_viscosity = 1.8e-5
surface_tension = 0.072
[domain]
size = [40, 10]
periodic = false
[run]
steps = 0
[[solid]]
shape = "box"
min = [-0.5e-5, -0.5e-5]
max = [2.5e-5, 3.5e-5]
repeat = { count = [4, 1], step = [1e-4, 0] }
""")
    assert programs.check(name)["fluid_nodes"] == 400 - 4 * 3 * 4
    assert programs.check(name, "solid.repeat.count=[2,1]")["fluid_nodes"] == 400 - 2 * 3 * 4
    assert "metres" in programs.refusal(
        "meniscus", "check", name, "--set", "solid.1.repeat.step=[10,0]"
    )
    assert programs.check(name, "solid.invert=true")["fluid_nodes"] == 4 * 3 * 4


def test_an_image_repeats_by_whole_pixels(programs, case):
    pixels = np.zeros((20, 40), bool)
    pixels[-3:, :2] = True
    np.save(programs.folder / "pillar.npy", pixels)
    text = f"{BASE}[[solid]]\nshape = image\nfile = 'pillar.npy'\n{REPEAT}"
    assert programs.check(case(text))["fluid_nodes"] == 800 - 6 * 6
    assert "whole pixels" in programs.refusal(
        "meniscus", "check", case(text.replace("12,", "12.5,"))
    )


@pytest.mark.parametrize(
    ("repeat", "part"),
    [
        ("{ count = [3, 2] }", "step is missing"),
        ("{ count = [3, 0], step = [9, 9] }", "at least 1 copy"),
        ("{ count = [3, 2, 1], step = [9, 9] }", "2 axes"),
        ("{ count = [3, 2], step = [9, 0] }", "the step 0"),
        ("{ count = [3, 2], steps = [9, 9] }", "step"),
    ],
)
def test_a_bad_repeat_is_refused_with_its_line(programs, case, repeat, part):
    name = case(f"{BASE}[[solid]]\nshape = ball\ncenter = [5, 5]\nradius = 2\nrepeat = {repeat}")
    message = programs.refusal("meniscus", "check", name)
    assert part in message
    assert "case.toml:9" in message
