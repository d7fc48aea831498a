"""Tests that a run has the physical properties that its case file asks for."""

import json
import math
import os

import h5py
import numpy as np
import pytest


def drop(size, radius, fluid, steps, more=""):
    ball = f'shape = "ball"\ncenter = [{size / 2}, {size / 2}]\nradius = {radius}\n'
    head = f"domain.size = [{size}, {size}]\nrun.steps = {steps}\n{more}\n"
    return f"{head}[fluid]\n{fluid}\n[[liquid]]\n{ball}"


def layer(fluid, more=""):
    box = 'shape = "box"\nmin = [60, 0]\nmax = [180, 3]\n'
    return f"domain.size = [240, 4]\nrun.steps = 1e5\n{more}\n[fluid]\n{fluid}\n[[liquid]]\n{box}"


def last_fields(folder):
    with h5py.File(max(folder.glob("fields_*.hdf"))) as file:
        return {name: data[...] for name, data in file["VTKHDF/PointData"].items()}


def assert_sound(summary):
    assert summary["density_min"] > 0
    assert summary["mass_final"] == pytest.approx(summary["mass_initial"], rel=1e-11)


@pytest.mark.parametrize("eos", ["vdw", "cs", "pr", "rk", "rks", "shan-chen"])
def test_a_flat_layer_rests_at_maxwells_densities(programs, case, eos):
    fluid = programs.summary("meniscus", "eos", "--eos", eos, "--reduced-temperature", 0.7)
    summary = programs.summary(
        "meniscus", "run", case(layer(f"eos = '{eos}'\nreduced_temperature = 0.7"))
    )
    assert summary["density_min"] == pytest.approx(fluid["maxwell"]["gas_density"], rel=0.005)
    assert summary["density_max"] == pytest.approx(fluid["maxwell"]["liquid_density"], rel=0.005)
    assert summary["max_speed"] < 1e-8
    assert not (programs.folder / "results/eos").exists()


@pytest.mark.parametrize("width", [4, 10])
def test_the_interface_has_the_width_asked_for(programs, case, width):
    fluid = f"eos = 'pr'\nreduced_temperature = 0.75\ninterface_width = {width}"
    summary = programs.summary(
        "meniscus", "run", case(layer(fluid, "run.until = 'steady'")), "--out", "a"
    )
    assert summary["steps"] < 1e5
    density = last_fields(programs.folder / "a")["density"][0]
    assert np.ptp(density) / np.abs(np.diff(density)).max() == pytest.approx(width, rel=0.05)


@pytest.mark.parametrize(
    ("fluid", "tension"),
    [
        ("reduced_temperature = 0.6", 0.06),
        ("reduced_temperature = 0.6", 0.2),
        ("eos = 'cs'\nreduced_temperature = 0.7", 0.004),
    ],
)
def test_laplaces_law_gives_the_tension_asked_for(programs, case, fluid, tension):
    steady = "run.until = 'steady'\nrun.tolerance = 1e-6"
    programs.run(
        "meniscus",
        "run",
        case(drop(128, 42, f"{fluid}\nsurface_tension = {tension}", 1e5, steady)),
        "--out",
        "a",
    )
    fields = last_fields(programs.folder / "a")
    gas, liquid = fields["density"][0, 0], fields["density"][64, 64]
    radius = math.sqrt((fields["density"] - gas).sum() / (liquid - gas) / math.pi)
    jump = fields["pressure"][64, 64] - fields["pressure"][0, 0]
    assert jump * radius == pytest.approx(tension, rel=0.05)


@pytest.mark.parametrize(("eos", "temperature"), [("vdw", 0.365), ("cs", 0.48), ("pr", 0.58)])
def test_a_density_ratio_of_1000_runs_with_default_settings(programs, case, eos, temperature):
    text = drop(100, 26, f"eos = '{eos}'\nreduced_temperature = {temperature}", 10000)
    summary = programs.summary("meniscus", "run", case(text))
    fluid = summary["parameters"]["fluid"]
    assert fluid["liquid_density"] > 1000 * fluid["gas_density"]
    assert summary["max_speed"] < 0.2
    assert_sound(summary)


def test_a_drop_on_a_shelf_keeps_its_mass_and_leaves_the_far_walls_dry(programs, case):
    text = drop(111, 20, "reduced_temperature = 0.7", 15000, "domain.periodic = [true, false]")
    text += '[[solid]]\nshape = "box"\nmin = [15, 36]\nmax = [95, 39]\ncontact_angle = 50\n'
    flags = ["--set", "domain.contact_angle=30", "--out", "a"]
    assert_sound(programs.summary("meniscus", "run", case(text), *flags))
    density = last_fields(programs.folder / "a")["density"]
    assert density.max() > 7
    walls = np.concatenate([density[0], density[-1]])
    assert walls == pytest.approx(density[-10, 10], rel=0.02)


def test_a_runaway_fails_and_keeps_its_last_good_checkpoint(programs, case):
    more = (
        "domain.periodic = [false, true]\nforce.gravity = [0, -2e-3]\noutput.checkpoint_every = 10"
    )
    text = drop(60, 15, "reduced_temperature = 0.6\ntau = 0.56", 1e8, more)
    message = programs.run("meniscus", "run", case(text), "--out", "a", status=1).stderr
    assert all(part in message for part in ["Mach", "at step", "at node", "lower the force"])
    assert "max_speed" not in json.loads((programs.folder / "a/summary.json").read_text())
    assert "nan" not in (programs.folder / "a/history.csv").read_text()
    with h5py.File(programs.folder / "a/checkpoint.h5") as file:
        assert np.isfinite(file["populations"]).all()
    assert programs.plot("a") == ["history.png"]


def test_no_steady_state_is_a_failure_that_can_be_resumed(programs, case):
    text = drop(48, 14, "reduced_temperature = 0.7", 3000, "run.until = 'steady'")
    assert "--resume" in programs.run("meniscus", "run", case(text), status=1).stderr
    more = programs.summary("meniscus", "run", "case.toml", "--resume", "--set", "run.steps=1e6")
    assert more["outcome"] == "done"
    assert_sound(more)


def test_noise_depends_on_the_seed_alone(programs, case):
    text = "domain.size = [90, 50]\nfluid.reduced_temperature = 0.8\nrun.steps = 0\n"
    name = case(text + "initial = { fill = 3, noise = 0.01 }")

    def density(seed, threads):
        environment = os.environ | {"OMP_NUM_THREADS": str(threads)}
        programs.run(
            "meniscus", "run", name, "--overwrite", "--set", f"initial.seed={seed}", env=environment
        )
        return last_fields(programs.folder / "results/case")["density"]

    first = density(1, 1)
    assert np.array_equal(first, density(1, 3))
    assert abs(np.corrcoef(first.ravel(), density(2, 1).ravel())[0, 1]) < 0.05
    assert first.std() == pytest.approx(0.03 / math.sqrt(3), rel=0.05)


@pytest.mark.parametrize(
    ("setting", "part"),
    [
        ("fluid.tau=0.51", "stable range"),
        ("fluid.reduced_temperature=0.27", "stable range"),
        ("fluid.interface_width=3", "thin"),
        ("liquid.velocity=[0.2,0]", "Mach"),
        ("force.gravity=[0,-1e-3]", "Mach"),
        ("liquid.radius=6", "evaporate"),
        ("fluid.surface_tension=1", "accurate from"),
    ],
)
def test_check_warns(programs, case, setting, part):
    name = case(drop(100, 25, "reduced_temperature = 0.7", 1000))
    clean = programs.summary("meniscus", "check", name)
    assert clean["warnings"] == []
    assert 80e4 < clean["memory_bytes"] < 90e4
    assert part in programs.run("meniscus", "check", name, "--set", setting).stderr


@pytest.mark.parametrize("radius", [10, 14])
def test_the_warning_of_evaporation_comes_true(programs, case, radius):
    summary = programs.summary(
        "meniscus", "run", case(drop(110, radius, "reduced_temperature = 0.7", 40000))
    )
    warned = any("evaporate" in warning for warning in summary["warnings"])
    assert warned == (summary["density_max"] < 1) == (radius == 10)


@pytest.mark.parametrize("scheme", ["improved", "invariant"])
@pytest.mark.parametrize(("surface", "angle"), [("flat", 30), ("flat", 120), ("cylinder", 60)])
def test_a_sessile_drop_takes_its_angle(programs, surface, angle, scheme):
    flags = ["--surface", surface, "--contact-angle", angle, "--scheme", scheme, "--out", "a"]
    assert programs.summary("meniscus-wetting", *flags)["measured_angle"] == pytest.approx(
        angle, abs=3
    )
    assert programs.plot("a") == ["wetting.png"]


@pytest.mark.parametrize("fill", ["gas", "liquid"])
@pytest.mark.parametrize("depth", [[], [2]])
def test_gravity_drives_one_phase_through_a_slit(programs, case, fill, depth):
    text = (
        f"domain = {{ size = {[4, 16, *depth]}, periodic = {[1, 0] + len(depth) * [1]} }}\n"
        f'fluid.reduced_temperature = 0.7\ninitial.fill = "{fill}"\n'
        f"force.gravity = {[1e-6, 0] + len(depth) * [0]}\nrun.steps = 4000"
    )
    summary = programs.summary("meniscus", "run", case(text))
    assert summary["max_speed"] == pytest.approx(1e-6 * 16**2 / (8 / 6), rel=0.01)
    assert summary["parameters"]["force"]["reference_density"] == 0
    assert summary["fluid_nodes"] == np.prod([4, 16, *depth])
    assert summary["seconds"] >= 4000 * summary["fluid_nodes"] / (1e6 * summary["mlups"])
