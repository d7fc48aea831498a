"""Tests the invariant scheme beside the improved one, in the programs that measure it."""

import pytest


def both_schemes(programs, *flags):
    cases = programs.summary("meniscus-invariance", *flags, "--out", "a")["cases"]
    return [[c for c in cases if c["scheme"] == scheme] for scheme in ["improved", "invariant"]]


@pytest.mark.parametrize(("dimensions", "bound"), [(2, 0.01), (3, 0.015)])
def test_layers_carry_their_vapour(programs, dimensions, bound):
    improved, invariant = both_schemes(programs, "--case", "layers", "--dimensions", dimensions)
    assert len(invariant) >= 12
    assert max(case["lag"] for case in invariant) < bound
    assert max(case["lag"] for case in improved) > 0.5
    assert programs.plot("a") == ["lag.png"]


@pytest.mark.parametrize(
    "flags",
    [
        "--reduced-temperature 0.77",
        "--eos pr --reduced-temperature 0.59 --speed 0.08",
        "--eos cs --reduced-temperature 0.6 --tau 0.55 --gas-tau 1.1 --precision single",
    ],
)
def test_a_drop_carries_its_vapour(programs, flags):
    drop = ["--case", "carried-drop", "--direction", "-3,7"]
    (improved,), (invariant,) = both_schemes(programs, *drop, *flags.split())
    assert invariant["lag"] < 0.01 < improved["lag"]


def test_a_resting_drop_is_calm_and_obeys_kelvins_law(programs):
    (improved,), (invariant,) = both_schemes(programs, "--case", "resting-drop")
    assert 0 < invariant["max_speed"] < 0.4 * improved["max_speed"]
    assert invariant["kelvin_ratio"] == pytest.approx(1, abs=0.2)
    assert improved["kelvin_ratio"] > 3
    assert programs.plot("a") == ["spurious_speed.png"]


def test_kelvins_k1_serves_the_improved_scheme_too(programs):
    flags = ["--case", "resting-drop", "--scheme", "improved", "--k1", "kelvin"]
    (case,) = programs.summary("meniscus-invariance", *flags)["cases"]
    assert case["kelvin_ratio"] == pytest.approx(1, abs=0.2)


@pytest.mark.parametrize(
    ("flags", "part"),
    [
        ("--direction 0,0", "--direction is 0"),
        ("--normal 1,1,1 --direction 1,0", "3 entries each"),
        ("--normal 2,1 --case carried-drop", "--case layers"),
        ("--radius 40 --size 80", "no room for vapour"),
        ("--speed 0", "--speed"),
    ],
)
def test_bad_flags_are_refused(programs, flags, part):
    assert part in programs.refusal("meniscus-invariance", *flags.split())


def test_the_coexisting_densities_are_the_improved_schemes(programs):
    flags = ["--reduced-temperature", 0.8, "--gas-tau", 0.8, "--scheme"]
    improved, invariant = (
        programs.summary("meniscus-coexistence", *flags, scheme)["cases"]
        for scheme in ["improved", "invariant"]
    )
    assert len(invariant) == 3
    for ours, papers in zip(invariant, improved, strict=True):
        assert ours["gas_density"] == pytest.approx(papers["gas_density"], rel=0.01)


def channels(programs, flags):
    return programs.summary("meniscus-poiseuille", "--scheme", "invariant", *flags.split())["cases"]


def test_table_1_holds(programs):
    cases = channels(programs, "--table")
    assert len(cases) == 12
    assert all(0 < case["error"] < 0.005 for case in cases)


@pytest.mark.parametrize("direction", ["--normal 2,1", "--normal 1,1,1 --flow 1,1,-2"])
def test_a_channel_without_symmetry_settles(programs, direction):
    (case,) = channels(programs, f"--tau 1.5 {direction}")
    assert 0 < case["error"] < 0.01


def test_more_steps_follow_the_drift_that_is_reported(programs):
    (first,) = channels(programs, "--tau 1.5 --normal 2,1")
    (later,) = channels(programs, "--tau 1.5 --normal 2,1 --more-steps 210001")
    assert later["steps"] == first["steps"] + 210001
    assert later["offset"] - first["offset"] == pytest.approx(210001 * later["drift"], rel=0.1)
    assert later["drift"] == pytest.approx(first["drift"], rel=0.2)


@pytest.mark.parametrize("orientation", ["aligned", "oblique"])
@pytest.mark.parametrize(("liquid", "gas"), [(0.55, 1.25), (1.25, 0.55)])
def test_layers_of_unlike_viscosity_follow_the_theory(programs, orientation, liquid, gas):
    taus = f"--tau {liquid} --gas-tau {gas}"
    (case,) = channels(programs, f"--orientation {orientation} {taus} --force 4e-8")
    assert (case["tau"], case["gas_tau"]) == (liquid, gas)
    assert 0 < case["error"] < 0.01
