"""The validations of the open sides."""

import pytest


def test_the_cylinder_has_the_published_drag_and_pressure_difference(programs):
    summary = programs.summary("meniscus-cylinder", "--out", "a")
    assert summary["drag"]["value"] == pytest.approx(5.5795, rel=0.01)
    assert summary["pressure_difference"]["value"] == pytest.approx(0.11752, rel=0.02)
    assert summary["lift"]["value"] == pytest.approx(0.010619, rel=0.05)
    assert programs.plot("a") == ["cylinder.png"]


def test_a_slit_fills_by_washburns_law(programs):
    summary = programs.summary("meniscus-washburn", "--out", "a")
    assert 0 < abs(summary["error"]) < 0.05
    assert 60 < summary["dynamic_contact_angle"] < 65
    assert programs.plot("a") == ["washburn.png"]


def test_bubbles_follow_rayleigh_and_plesset(programs):
    growth, collapse = programs.summary("meniscus-cavitation", "--out", "a")["cases"]
    assert growth["last_radius"] > 110
    assert collapse["last_radius"] < 15
    assert 0 < abs(growth["error"]) < 0.05
    assert 0 < abs(collapse["error"]) < 0.05
    assert programs.plot("a") == ["cavitation.png"]


@pytest.mark.parametrize(
    ("program", "flag", "value"),
    [
        ("cylinder", "--diameter", 25),
        ("cylinder", "--speed", 0),
        ("washburn", "--length", 100),
        ("washburn", "--contact-angle", 120),
        ("cavitation", "--radius", 100),
        ("cavitation", "--pressure-changes", "1,0"),
    ],
)
def test_a_flag_that_cannot_work_is_refused(programs, program, flag, value):
    assert flag in programs.refusal(f"meniscus-{program}", flag, value)
