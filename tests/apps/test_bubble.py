"""The rising bubbles of Hysing et al."""

import pytest


def test_both_bubbles_rise_as_published(programs):
    first, second = programs.summary("meniscus-bubble", "--out", "a")["cases"]
    assert (first["peak_speed"], first["final_height"]) == pytest.approx((0.2417, 1.0817), rel=0.01)
    assert (second["peak_speed"], second["final_height"]) == pytest.approx(
        (0.2502, 1.1377), rel=0.01
    )
    assert 0 < max(first["volume_error"], second["volume_error"]) < 0.005
    assert programs.plot("a") == ["bubble.png"]


def test_a_coarse_sphere_nears_the_published_speed(programs):
    flags = ["--dimensions", 3, "--size", 32, "--speed", 0.004, "--cases", 2, "--out", "a"]
    (case,) = programs.summary("meniscus-bubble", *flags)["cases"]
    assert case["peak_speed"] == pytest.approx(case["published"]["peak_speed"], rel=0.15)
    assert programs.plot("a") == ["bubble.png"]
