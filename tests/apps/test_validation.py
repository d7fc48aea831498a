"""Tests the validation programs, on cases that are small enough for every test run."""

import pytest


def test_coexistence_is_the_same_for_both_schemes(programs):
    summary = programs.summary("meniscus-coexistence", "--out", "a")
    points = {}
    for case in summary["cases"]:
        points.setdefault((case["epsilon"], case["reduced_temperature"]), []).append(case)
    assert {epsilon for epsilon, _ in points} == {0, 1, 2}
    assert len(points) >= 20
    for original, improved in points.values():
        assert (original["scheme"], improved["scheme"]) == ("original", "improved")
        for phase in ["gas_density", "liquid_density"]:
            assert improved[phase] == pytest.approx(original[phase], rel=0.01)
        liquid = improved["mechanical_stability"]["liquid_density"]
        assert improved["liquid_density"] == pytest.approx(liquid, rel=1e-3)
    assert programs.plot("a") == ["coexistence.png"]


def test_the_improved_scheme_is_nearer_the_theory_in_a_small_annulus(programs):
    size = ["--inner-radius", 24, "--outer-radius", 96]
    original, improved = programs.summary("meniscus-annulus", *size, "--out", "a")["cases"]
    for direction in ["horizontal", "diagonal"]:
        assert improved[direction]["error"] < original[direction]["error"]
    assert abs(improved["mass_change"]) < 1e-11
    assert programs.plot("a") == ["annulus_improved.png", "annulus_original.png"]


def test_the_invariant_scheme_follows_the_theory_in_a_small_annulus(programs):
    flags = ["--inner-radius", 24, "--outer-radius", 96, "--scheme", "invariant", "--out", "a"]
    (case,) = programs.summary("meniscus-annulus", *flags)["cases"]
    for direction in ["horizontal", "diagonal"]:
        assert 0 < case[direction]["error"] < 0.01
    assert programs.plot("a") == ["annulus_invariant.png"]


def test_laplace_matches_a_row_of_huang_and_wu(programs):
    flags = ["--tension-factors", 1, "--radii", "40,64", "--out", "a"]
    (case,) = programs.summary("meniscus-laplace", *flags)["cases"]
    assert case["surface_tension"] == pytest.approx(1.3038e-3, rel=0.03)
    assert case["gas_density"] == pytest.approx(0.043566, rel=5e-4)
    assert case["liquid_density"] == pytest.approx(0.24758, rel=5e-4)
    assert 0 < case["max_speed"] < 1e-3
    assert programs.plot("a") == ["laplace.png"]
