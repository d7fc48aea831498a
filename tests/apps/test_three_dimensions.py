"""Tests the programs in three dimensions, on the D3Q19 lattice."""

import numpy as np
import pytest
from PIL import Image
from vtk_reader import read_image

# The error of the original scheme in percent at epsilon = 0, 1 and 2, from an independent prototype
# with halfway bounce-back. For a flow that is uniform along an axis, D3Q19 reduces to D2Q9.
PROTOTYPE = {
    ("0,0,1", "0,1,0"): (0.106, 5.059, 12.811),
    ("1,-1,0", "1,1,0"): (2.338, 1.742, 8.097),
    ("0,1,1", "1,0,0"): (2.344, 1.733, 8.085),
    ("1,1,1", "1,-1,0"): (0.352, 4.727, 12.383),
}
BASE = "domain.size = [12, 7, 5]\nfluid.reduced_temperature = 0.7\nrun.steps = 0\n"
SOLID = np.random.default_rng(2).random((5, 7, 12)) < 0.3  # page, row from the top, column
LIGHT = (~SOLID).astype(np.uint8)


def poiseuille(programs, normal, flow, *flags):
    table = ["--table", "--tau", 0.8, "--normal", normal, "--flow", flow, "--out", "a"]
    cases = programs.summary("meniscus-poiseuille", *table, *flags)["cases"]
    assert len(cases) == 6
    assert all(len(case["parameters"]["domain"]["size"]) == 3 for case in cases)
    return cases


@pytest.mark.parametrize(("normal", "flow"), PROTOTYPE)
def test_poiseuille_flow_with_the_prototypes_walls(programs, normal, flow):
    for case in poiseuille(programs, normal, flow, "--walls", "halfway"):
        expected = PROTOTYPE[normal, flow][round(case["epsilon"])] / 100
        if case["scheme"] == "improved" or expected < 0.01:
            assert 0 < case["error"] < 0.005, case
        else:
            assert case["error"] == pytest.approx(expected, rel=0.05), case


def test_between_exact_walls_a_body_diagonal_is_as_good_as_an_axis(programs):
    aligned = PROTOTYPE["0,0,1", "0,1,0"]
    for case in poiseuille(programs, "1,1,1", "1,-1,0"):
        if case["scheme"] == "improved":
            assert 0 < case["error"] < 0.0015, case
        else:
            assert 100 * case["error"] == pytest.approx(aligned[round(case["epsilon"])], rel=0.05)
    assert programs.plot("a") == ["poiseuille_improved.png", "poiseuille_original.png"]


def test_the_whole_cube_flows_as_the_strip_does(programs):
    flags = ["--width", 24, "--normal", "0,-1,1", "--tau", 1.5, "--epsilon", 0, "--tolerance", 1e-6]
    flags += ["--no-accelerate"]
    (strip,) = programs.summary("meniscus-poiseuille", *flags)["cases"]
    (full,) = programs.summary("meniscus-poiseuille", *flags, "--domain", "full")["cases"]
    assert full["parameters"]["domain"]["size"] == [38, 38, 38]
    assert full["error"] == pytest.approx(strip["error"], rel=1e-4)


@pytest.mark.parametrize(
    "flags",
    ["--normal 1,2.5,0", "--normal 0,0,0", "--normal 1,1,1 --flow 1,0,0", "--flow 0,1"],
)
def test_bad_directions_are_refused(programs, flags):
    assert "--normal" in programs.refusal("meniscus-poiseuille", *flags.split())


def test_a_sphere_has_the_surface_tension_of_a_disc(programs):
    flags = ["--dimensions", 3, "--size", 54, "--radii", "18,19", "--tolerance", 1e-5, "--out", "a"]
    (case,) = programs.summary("meniscus-laplace", *flags)["cases"]
    assert case["surface_tension"] == pytest.approx(1.3038e-3, rel=0.05)  # Huang and Wu, in 2D


def test_a_sessile_drop_takes_its_angle(programs):
    flags = ["--dimensions", 3, "--radius", 26, "--contact-angle", 45, "--out", "a"]
    assert programs.summary("meniscus-wetting", *flags)["measured_angle"] == pytest.approx(
        45, abs=4
    )
    assert programs.plot("a") == ["wetting.png"]


def test_the_benchmark_takes_three_sides(programs):
    brief = ["--samples", 1, "--seconds", 0.001, "--size", "24x20x16"]
    results = programs.summary("meniscus-bench", *brief)["results"]
    assert [result["lattice"] for result in results] == ["D3Q19", "D3Q19"]


def save_pages(path, pages, **options):
    first, *others = map(Image.fromarray, pages)
    first.save(path, save_all=True, append_images=others, **options)


def masked(name):
    return BASE + f'[[solid]]\nshape = "image"\nfile = "{name}"\n'


def test_every_kind_of_volume_gives_the_same_solid(programs, case):
    folder = programs.folder
    save_pages(folder / "bytes.tif", 255 * LIGHT)
    save_pages(folder / "ones.tif", LIGHT, compression="tiff_lzw")
    save_pages(folder / "bits.tif", ~SOLID)
    save_pages(folder / "deep.tif", 65535 * LIGHT.astype(np.uint16))
    save_pages(folder / "colour.tif", np.stack(3 * [255 * LIGHT], axis=-1))
    LIGHT.tofile(folder / "ones.raw")
    for mask in [*folder.glob("*.tif"), folder / "ones.raw"]:
        programs.run("meniscus", "run", case(masked(mask.name)), "--overwrite")
        image = read_image(folder / "results/case/fields_000000000.hdf")
        x, y, z = image.points.astype(int).T
        assert np.array_equal(image.solid, SOLID[z, 6 - y, x]), mask.name


def test_bad_volumes_are_refused(programs, case):
    folder = programs.folder
    save_pages(folder / "few.tif", 255 * LIGHT[:4])
    save_pages(folder / "ragged.tif", [*(255 * LIGHT[:4]), 255 * LIGHT[4, :6]])
    save_pages(folder / "cut.tif", 255 * LIGHT)
    (folder / "cut.tif").write_bytes((folder / "cut.tif").read_bytes()[:-60])
    Image.fromarray(255 * LIGHT[0]).save(folder / "flat.png")
    LIGHT[:4].tofile(folder / "short.raw")
    for name, parts in {
        "few.tif": ["12 x 7 x 4", "12 x 7 x 5"],
        "ragged.tif": ["12 x 6 x 5"],
        "cut.tif": ["cannot be read"],
        "flat.png": ["a page for each z"],
        "short.raw": ["336 bytes", "12 x 7 x 5 needs 420"],
    }.items():
        message = programs.refusal("meniscus", "check", case(masked(name)))
        assert all(part in message for part in [name, *parts]), message


@pytest.mark.parametrize(
    ("shape", "solid_nodes"),
    [
        ('"ball"\ncenter = [0, 3, 2]\nradius = 1', 7),
        ('"cylinder"\ncenter = [5, 3, 2]\nradius = 1\nangular_velocity = 0.01', 5 * 5),
        ('"cylinder"\ncenter = [5, 3, 2]\nradius = 1\naxis = [1, 0, 0]', 5 * 12),
        ('"box"\nmin = [2, 2, 0]\nmax = [4, 3, 0]', 6),
    ],
)
def test_shapes_have_three_dimensions(programs, case, shape, solid_nodes):
    summary = programs.summary("meniscus", "check", case(f"{BASE}[[solid]]\nshape = {shape}\n"))
    assert summary["fluid_nodes"] == 420 - solid_nodes


def test_a_slanted_cylinder_turns_about_its_axis_across_periodic_boundaries(programs, case):
    text = BASE + '[[solid]]\nshape = "cylinder"\ncenter = [16, 16, 8]\nradius = 4.3\n'
    text += "axis = [1, 1, 0]\nangular_velocity = [0.001, 0.001, 0]\n"
    flags = ["--set", "domain.size=[32,32,16]", "--set", "run.steps=20", "--out", "a"]
    programs.run("meniscus", "run", case(text), *flags)
    flow = read_image(programs.folder / "a/fields_000000020.hdf").velocity.reshape(16, 32, 32, 3)
    assert abs(flow).max() > 1e-3
    assert np.allclose(flow, np.roll(flow, (5, 5), axis=(1, 2)), rtol=0, atol=1e-12)


def test_a_sphere_turns_about_any_axis_and_the_plotter_slices_the_flow(programs, case):
    text = BASE + '[[solid]]\nshape = "ball"\ncenter = [8, 8, 8]\nradius = 4.2\n'
    text += "angular_velocity = [0.002, 0, 0]\n[output]\nfields_every = 50\n"
    flags = ["--set", "domain.size=[17,17,17]", "--set", "run.steps=100", "--out", "a"]
    programs.run("meniscus", "run", case(text), *flags)
    image = read_image(programs.folder / "a/fields_000000100.hdf")
    (above,) = image.velocity[(image.points == [8, 13, 8]).all(axis=1)]
    assert above[0] == pytest.approx(0, abs=1e-12)
    assert 0.003 < above[2] < 0.002 * 4.2

    figures = ["history.png", "snapshots.png", "surface.png"]
    assert programs.plot("a", "--no-animation") == figures
    middle = (programs.folder / "a/snapshots.png").read_bytes()
    programs.plot("a", "--slice", "x=3", "--no-animation")
    assert (programs.folder / "a/snapshots.png").read_bytes() != middle
    assert "0 to 16" in programs.refusal("meniscus-plot", "a", "--slice", "y=17")
