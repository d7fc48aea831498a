"""The invariant scheme is the default, and runs whatever the improved one runs."""

import numpy as np
import pytest

DROP = """
domain.size = [64, 64]
fluid.reduced_temperature = 0.7
run.steps = 300
liquid = { shape = "ball", center = [32, 32], radius = 20 }
"""
TOO_THIN = ["--set", "fluid.reduced_temperature=0.4", "--set", "fluid.tau=0.52"]


def test_a_drop_and_its_vapour_keep_their_common_velocity(programs, case):
    name = case(f"{DROP}initial.velocity = [0.03, 0]\noutput.track_drop = true")
    settings = ["--set", "liquid.velocity=[0.03,0]", "--set", "run.steps=4000", "--out", "a"]
    summary = programs.summary("meniscus", "run", name, *settings)
    assert summary["parameters"]["scheme"]["source"] == "invariant"
    assert summary["warnings"] == []
    history = np.genfromtxt(programs.folder / "a/history.csv", delimiter=",", names=True)
    assert history["drop_velocity_x"][-1] == pytest.approx(0.03, rel=1e-3)


def test_an_interface_too_thin_to_calibrate_runs_and_the_fix_is_named(programs, case):
    summary = programs.summary("meniscus", "run", case(DROP), *TOO_THIN, "--out", "a")
    assert summary["parameters"]["scheme"]["source"] == "improved"
    (warning,) = [text for text in summary["warnings"] if "calibrated" in text]
    assert "fluid.interface_width = 5" in warning
    more = ["--set", "run.steps=310", "--resume", "--out", "a"]
    assert programs.summary("meniscus", "run", "case.toml", *TOO_THIN, *more)["steps"] == 310

    fixed = programs.summary(
        "meniscus", "check", "case.toml", *TOO_THIN, "--set", "fluid.interface_width=5"
    )
    assert fixed["parameters"]["scheme"]["source"] == "invariant"
    stated = ["--set", "scheme.source=invariant"]
    assert "interface_width" in programs.refusal(
        "meniscus", "check", "case.toml", *TOO_THIN, *stated
    )


@pytest.mark.parametrize("fill", ["gas", "liquid"])
def test_one_phase_of_such_a_fluid_runs_without_a_word(programs, case, fill):
    name = case(DROP.split("liquid =")[0] + f"initial.fill = {fill}")
    assert programs.summary("meniscus", "run", name, *TOO_THIN)["warnings"] == []


def test_an_epsilon_of_zero_keeps_its_surface_tension(programs, case):
    assert programs.check(case(DROP), "scheme.epsilon=0")["parameters"]["scheme"]["k1"] == 0


def test_the_vapour_beside_an_open_side_has_no_weight(programs, case):
    name = case(
        f"{DROP}domain.periodic = false\nforce.gravity = [0, -1e-6]\n"
        'side = { at = "x+", type = "outflow" }'
    )
    beside = programs.check(name)
    assert beside["warnings"] == []
    assert beside["parameters"]["force"]["reference_density"] > 0
    assert programs.check(name, "side.at=y+")["parameters"]["force"]["reference_density"] == 0
