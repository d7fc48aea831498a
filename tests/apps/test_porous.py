"""The three commands of meniscus-porous. apps/porous/porous_validation.py has the larger cases."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "apps/porous"))
import porous_validation as validation

PROGRAM = "meniscus-porous"
FLUID = """
fluid = { reduced_temperature = 0.8, interface_width = 4 }
run.steps = 20000
"""
SLIT = FLUID + "domain = { size = [6, 20], periodic = [true, false], contact_angle = 45 }\n"


@pytest.fixture
def runner(programs):
    return validation.Runner(programs.build / "bin" / PROGRAM, programs.folder, [])


@pytest.fixture
def image_case(programs, case):
    """Writes a case whose pores are the true entries of an array."""

    def write(pores, periodic="true"):
        pores.astype(np.uint8).tofile(programs.folder / "pores.raw")
        domain = f"domain = {{ size = {list(pores.shape[::-1])}, periodic = {periodic} }}"
        return case(f'{FLUID}{domain}\n[[solid]]\nshape = "image"\nfile = "pores.raw"\n')

    return write


def permeability(programs, name, *flags):
    return programs.summary(PROGRAM, "permeability", name, *flags)


@pytest.mark.parametrize(
    ("dimension", "fraction", "size"), [(2, 0.1, 64), (2, 0.5, 64), (3, 0.216, 24), (3, 0.5236, 24)]
)
def test_arrays_have_the_published_drag(runner, dimension, fraction, size):
    shape, image = (
        validation.array_drag(runner, dimension, fraction, size, image=image, tau=1)
        for image in (False, True)
    )
    assert shape == pytest.approx(validation.DRAG[dimension][fraction], rel=0.02)
    assert image == pytest.approx(validation.DRAG[dimension][fraction], rel=0.03)


def test_the_permeability_does_not_depend_on_tau(runner):
    low, high = (validation.array_drag(runner, 2, 0.5, 24, image=True, tau=x) for x in (0.6, 2))
    assert low == pytest.approx(high, rel=0.005)


def test_only_the_solids_of_a_two_phase_case_count(programs, case):
    extras = """
force.gravity = [1e-4, 1e-4]
scheme = { source = "invariant", third_order_rate = 0.5 }
side = [{ at = "y+", type = "wall", velocity = [0.05, 0] }]
liquid = [{ shape = "half-space", point = [0, 8], normal = [0, 1] }]
"""
    summary = permeability(programs, case(SLIT + extras), "--out", "a")
    assert summary["permeability"] == pytest.approx(20**2 / 12, rel=0.002)
    assert summary["porosity"] == summary["connected_porosity"] == 1
    assert not summary["warnings"]
    assert programs.plot("a") == ["permeability.png"]


@pytest.mark.parametrize(
    ("table", "lack"),
    [("fluid.reduced_temperature = 0.8", "run.steps"), ("units.spacing = 1.0", "[units]")],
)
def test_a_permeability_needs_less_of_a_case_than_a_curve_does(programs, case, table, lack):
    name = case(table + "\ndomain = { size = [6, 20], periodic = [true, false] }")
    assert permeability(programs, name)["permeability"] == pytest.approx(20**2 / 12, rel=0.002)
    assert lack in programs.refusal(PROGRAM, "capillary-pressure", name)


def test_a_symmetry_side_halves_a_slit(programs, case):
    summary = permeability(programs, case(SLIT + 'side = [{ at = "y-", type = "symmetry" }]'))
    assert summary["permeability"] == pytest.approx(40**2 / 12, rel=0.002)


def test_a_sample_with_ends_flows_as_it_would_with_its_mirror_image(programs, image_case):
    pores = np.random.default_rng(1).random((10, 9, 12)) < 0.6
    with_ends = permeability(programs, image_case(pores, "false"), "--axis", "z")
    both = image_case(np.concatenate([pores, pores[::-1]]), "[false, false, true]")
    periodic = permeability(programs, both, "--axis", "z")
    assert with_ends["porosity"] == pytest.approx(pores.mean())
    assert with_ends["permeability"] == pytest.approx(periodic["permeability"], rel=1e-6)
    assert with_ends["permeability"] > 0


def test_sealed_pores_are_not_connected(programs, image_case):
    pores = np.zeros((30, 16), bool)
    pores[2:14] = pores[18:24, 3:8] = True
    pores[14, 5] = pores[15, 6] = True  # The second touches the first only at a corner.
    summary = permeability(programs, image_case(pores))
    assert summary["porosity"] == pytest.approx((12 * 16 + 32) / 480)
    assert summary["connected_porosity"] == pytest.approx((12 * 16 + 1) / 480)
    assert summary["permeability"] == pytest.approx(12**3 / 12 / 30, rel=0.01)


def test_ends_that_do_not_match_leave_no_periodic_path(programs, image_case):
    pores = np.zeros((24, 16), bool)
    pores[2:8, :10] = pores[2:20, 6:10] = pores[14:20, 6:] = True
    blocked = permeability(programs, image_case(pores), "--out", "a")
    assert blocked["permeability"] == blocked["connected_porosity"] == blocked["steps"] == 0
    assert "no path" in blocked["warnings"][0]
    assert programs.plot("a") == ["permeability.png"]
    assert "no path" in programs.refusal(PROGRAM, "relative-permeability", "case.toml")
    assert permeability(programs, image_case(pores, "false"))["permeability"] > 0
    assert "no path" in programs.refusal(PROGRAM, "capillary-pressure", "case.toml", "--axis", "y")


def test_sealed_pores_carry_no_flow_without_acceleration_either(programs, image_case):
    pores = np.zeros((20, 8), bool)
    pores[1:4] = True
    slit = permeability(programs, image_case(pores), "--out", "a")["permeability"]
    pores[6:19:2, ::2] = True
    plain = permeability(programs, image_case(pores), "--history", 0, "--out", "b")
    assert plain["permeability"] == pytest.approx(slit, rel=1e-4)


def test_padding_is_refused(programs, case):
    np.save(programs.folder / "slit.npy", np.indices((12, 8))[0] <= 2)
    name = case(f'{FLUID}[[solid]]\nshape = "image"\nfile = "slit.npy"\npad = [2, 0]\n')
    assert "remove pad" in programs.refusal(PROGRAM, "permeability", name)


@pytest.mark.parametrize("width", [1, 2, 3, 4, 9])
@pytest.mark.parametrize("depth", [(), (3,)])
def test_a_slit_of_any_width_has_the_exact_flux(programs, image_case, width, depth):
    pores = np.zeros((*depth, 12, 4), bool)
    pores[..., 1 : 1 + width, :] = True
    summary = permeability(programs, image_case(pores))
    assert summary["permeability"] == pytest.approx(width**3 / 12 / 12, rel=1e-3)
    assert summary["narrow_throat_share"] == pytest.approx(1 if width < 3 else 0)


@pytest.mark.parametrize("width", [2, 3, 4, 8])
def test_a_round_pore_nearby_leaves_a_slit_as_it_is(programs, image_case, width):
    y, x = np.indices((44, 40))
    pores = ((x - 20) ** 2 + (y - 28) ** 2 < 140) | ((y >= 2) & (y < 2 + width))
    summary = permeability(programs, image_case(pores))
    assert summary["permeability"] == pytest.approx(width**3 / 12 / 44, rel=0.01)


def test_a_throat_takes_its_share_of_the_pressure_drop(programs, image_case):
    pores = np.zeros((6, 400), bool)
    pores[1:3] = pores[1:5, :356] = True
    resistances = np.array([44 / 2**3, 356 / 4**3])
    summary = permeability(programs, image_case(pores))
    assert summary["permeability"] == pytest.approx(400 / resistances.sum() / 12 / 6, rel=0.03)
    assert summary["narrow_throat_share"] == pytest.approx(
        resistances[0] / resistances.sum(), abs=0.02
    )


def test_a_duct_keeps_its_corners(runner):
    exact = validation.duct_flux(12, 12)
    assert validation.voxel_duct(runner, 12, 12, "") == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize("size", [[12, 8], [12, 8, 3]])
def test_a_baffle_thinner_than_a_node_seals_a_channel(programs, case, size):
    ends = ", 0" * (len(size) - 2), ", 3" * (len(size) - 2)
    name = case(
        f"{FLUID}domain.size = {size}\n"
        f'solid = {{ shape = "box", min = [5.2, 0{ends[0]}], max = [5.8, 8{ends[1]}] }}'
    )
    assert permeability(programs, name)["permeability"] == 0
    along = permeability(programs, name, "--axis", "y")
    assert along["permeability"] == pytest.approx(12**2 / 12, rel=1e-3)
    assert programs.check(name)["warnings"] == []


def test_the_caps_of_a_bore_are_no_walls_at_the_samples_ends(programs, case):
    corners = np.array([[-0.25, 7.25], [1.5, 7.5], [-1, 1]])[
        range(3), np.indices((2, 2, 2)).reshape(3, 8).T
    ]
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    facets = [
        "facet normal 0 0 0\nouter loop\n"
        + "".join("vertex {} {} {}\n".format(*corners[i]) for i in triangle)
        + "endloop\nendfacet\n"
        for a, b, c, d in quads
        for triangle in [(a, b, c), (a, c, d)]
    ]
    (programs.folder / "bore.stl").write_text(f"solid\n{''.join(facets)}endsolid\n")
    name = case(
        f"{FLUID}domain = {{ size = [8, 10], periodic = false }}\n"
        'solid = { shape = "mesh", file = "bore.stl", invert = true }'
    )
    assert permeability(programs, name)["permeability"] == pytest.approx(6**3 / 12 / 10, rel=1e-3)


def test_a_finished_curve_does_not_mix_with_another_case(programs, case):
    name = case(SLIT.replace("[6, 20]", "[6, 48]"))
    words = [PROGRAM, "relative-permeability", name, "--saturations", 0.5, "--out", "a"]
    points = programs.summary(*words)["points"]
    for change in ["fluid.reduced_temperature=0.85", "domain.contact_angle=30"]:
        assert change.split(".")[1].split("=")[0] in programs.refusal(
            *words, "--resume", "--set", change
        )
    assert programs.summary(*words, "--resume")["points"] == points
    permeability(programs, name, "--out", "a", "--overwrite")
    assert not (programs.folder / "a/curve.csv").exists()


def test_ends_that_match_badly_are_warned_of(programs, image_case):
    y, x = np.indices((30, 24))
    summary = permeability(programs, image_case(abs(y - 10 - x / 3) < 6))
    assert ["do not match" in warning for warning in summary["warnings"]] == [True]
    unstated = programs.folder / "case.toml"
    unstated.write_text(unstated.read_text().replace(", periodic = true", ""))
    assert "domain.periodic = false" in programs.refusal(PROGRAM, "permeability", unstated)


def test_too_few_steps_give_no_permeability_but_can_be_resumed(programs, case):
    command = [PROGRAM, "permeability", case(SLIT), "--out", "a"]
    assert "permeability" not in programs.summary(*command, "--set", "run.steps=50", status=1)
    assert programs.summary(*command, "--resume")["permeability"] == pytest.approx(33.33, rel=0.002)


def drain_slits(runner, widths, angle):
    """Checks that each slit empties and fills within 5% of Young and Laplace's pressure."""
    text = validation.bundle_case(widths, angle, length=32)
    entry = validation.entry_pressure(runner, text, angle)
    pressures = [share * entry / width for width in widths[::-1] for share in (0.951, 1.049)]
    flags = ["--pressures", ",".join(map(str, pressures))]
    summary = runner.summary("capillary-pressure", "a", text, *flags)
    for changes in validation.bundle_brackets(summary, widths, angle):
        assert changes["empties"] == pytest.approx([0.951, 1.049], abs=0.001)
        assert changes["fills"] == pytest.approx([1.049, 0.951], abs=0.001)
    assert all(point["steady"] for point in summary["points"])
    return summary


def test_slits_empty_and_fill_at_young_and_laplaces_pressures(programs, runner):
    drain_slits(runner, [16, 24, 36], 45)
    assert programs.plot("a", "--no-animation") == ["capillary_pressure.png", "phases.png"]


def test_a_liquid_that_does_not_wet_intrudes_at_that_pressure(runner):
    assert drain_slits(runner, [24], 135)["wetting_phase"] == "gas"


def test_the_default_imbibition_goes_on_below_the_drainage(programs, case):
    flags = ["--points", 3, "--set", "run.steps=300"]
    summary = programs.summary(PROGRAM, "capillary-pressure", case(SLIT), *flags)
    assert [point["imbibition"] for point in summary["points"]] == [False] * 3 + [True] * 6
    assert summary["points"][-1]["capillary_pressure"] < summary["points"][0]["capillary_pressure"]
    assert any("not come to rest" in warning for warning in summary["warnings"])


def test_the_sample_of_the_manual_has_its_permeability(programs, case):
    script = programs.root / "apps/porous/porous_sample.py"
    subprocess.run([sys.executable, script, "pack.npy"], cwd=programs.folder, check=True)
    page = (programs.root / "docs/porous.md").read_text()
    summary = permeability(programs, case(page.split("```toml")[1].split("```")[0]))
    assert f"{summary['permeability']:.2f} " in page


def test_layers_have_the_analytical_relative_permeabilities(programs, runner):
    flags = ["--axis", "y", "--saturations", "0.2,0.5,0.8"]
    summary = runner.summary("relative-permeability", "a", validation.layers_case(1024), *flags)
    assert np.abs(validation.layer_errors(summary)).max() < 0.02
    assert [x["saturation"] for x in summary["points"]] == pytest.approx([0.2, 0.5, 0.8], abs=0.002)
    assert not summary["warnings"]


def test_a_phase_without_a_path_is_warned_of(programs, image_case):
    pores = np.zeros((44, 60), bool)
    pores[16:28] = pores[4:40, 10:50] = True
    flags = ["--saturations", 0.6, "--set", "run.steps=3000", "--out", "a"]
    summary = programs.summary(PROGRAM, "relative-permeability", image_case(pores), *flags)
    assert not summary["points"][0]["gas_connected"]
    assert any("no path of its own" in warning for warning in summary["warnings"])
    assert programs.plot("a", "--no-animation") == ["phases.png", "relative_permeability.png"]


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("capillary-pressure", ["--points", 3, "--set", "run.steps=2500"]),
        ("relative-permeability", ["--saturations", "0.3,0.6", "--set", "run.steps=200000"]),
    ],
)
def test_a_curve_that_is_stopped_again_and_again_ends_the_same(programs, case, command, flags):
    name = case(SLIT.replace("[6, 20]", "[30, 48]"))
    whole = programs.summary(PROGRAM, command, name, *flags)
    words = [PROGRAM, command, name, *flags, "--out", "a", "--max-time"]
    summary = programs.summary(*words, 0, status=75)
    assert "--axis" in programs.refusal(*words, 0, "--resume", "--axis", "y")
    for attempt in range(1, 100):
        if summary["outcome"] == "stopped":
            summary = programs.summary(*words, 0.05 * attempt, "--resume", status=(0, 75))
    for point, expected in zip(summary["points"], whole["points"], strict=True):
        del point["step"], expected["step"]
        assert point == pytest.approx(expected, rel=2e-3)
    steps = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)["step"]
    assert (np.diff(steps) > 0).all()
    assert len((programs.folder / "a/curve.csv").read_text().splitlines()) == 1 + len(
        whole["points"]
    )


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        ("permeability --axis z", "two dimensions"),
        ("permeability --axis q", "one of x, y, z"),
        ("permeability --tolerance 0", "--tolerance"),
        ("capillary-pressure --pressures 2e-3,1e-3", "rise"),
        ("capillary-pressure --max-pressure 10", "more than this fluid bears"),
        ("capillary-pressure --points 1", "--points"),
        ("capillary-pressure --axis y", "too narrow"),
        ("relative-permeability --saturations 50", "from 0 to 1"),
        ("relative-permeability --capillary-number 0", "--capillary-number"),
        ("porosity", "relative-permeability"),
    ],
)
def test_bad_flags_are_refused_and_leave_nothing(programs, case, arguments, part):
    command, *flags = arguments.split()
    assert part in programs.refusal(PROGRAM, command, case(SLIT), *flags)
    assert not (programs.folder / "results").exists()


def test_an_empty_periodic_box_has_no_permeability(programs, case):
    name = case(FLUID + "domain.size = [8, 8]")
    assert "nothing resists" in programs.refusal(PROGRAM, "permeability", name)
