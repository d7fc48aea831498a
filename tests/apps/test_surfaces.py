"""Tests the plotter's pictures in perspective, on bodies whose look is known."""

import importlib
import os

import numpy as np
import pytest

SIZE = 40


@pytest.fixture
def middle_pixel(programs, monkeypatch):
    """Returns the colour at the middle of a picture of a solid and a red fluid, seen along z."""
    monkeypatch.syspath_prepend(programs.root / "python")
    surfaces = importlib.import_module("meniscus_plot.surfaces")

    def draw(is_solid, fluid, azimuth=0):
        camera = surfaces.Camera(np.full(3, SIZE), azimuth, 0, 100)
        solids = surfaces.solid_triangles(np.where(is_solid, 0.0, 1.0), camera)
        picture = surfaces.picture_of(camera, solids, surfaces.triangles_of(fluid, camera, "red"))
        return picture[50, 50]

    return draw


def ball(z):
    center = np.reshape([z, 19.5, 19.5], (3, 1, 1, 1))
    return 7 - np.linalg.norm(np.indices(3 * [SIZE]) - center, axis=0)


def test_the_nearer_body_covers_the_other(middle_pixel):
    nothing = np.full(3 * [SIZE], -1.0)
    solid, fluid = middle_pixel(ball(10) > 0, nothing), middle_pixel(nothing > 0, ball(29))
    assert fluid[0] > 0.5 and fluid[1] == 0 and solid[1] > 0.5
    assert middle_pixel(ball(10) > 0, ball(29)) == pytest.approx(fluid, abs=0.02)
    from_behind = middle_pixel(ball(10) > 0, ball(29), azimuth=180)
    assert from_behind == pytest.approx(0.8 * solid + 0.2 * fluid, abs=0.03)
    assert middle_pixel(nothing > 0, nothing)[3] == 0


def test_a_solid_that_the_box_cuts_covers_the_fluid_that_continues_into_it(middle_pixel):
    everywhere = np.ones(3 * [SIZE])
    assert middle_pixel(ball(SIZE) > 0, everywhere)[1] > 0.4


def test_without_scikit_image_the_other_figures_are_drawn(programs, case):
    text = "domain.size = [8, 8, 8]\nfluid.reduced_temperature = 0.8\nrun.steps = 2"
    programs.run("meniscus", "run", case(text), "--out", "a")
    hiding = programs.folder / "hiding"
    hiding.mkdir()
    (hiding / "sitecustomize.py").write_text("import sys\nsys.modules['skimage'] = None\n")
    done = programs.run("meniscus-plot", "a", env=os.environ | {"PYTHONPATH": str(hiding)})
    assert "needs scikit-image" in done.stderr
    assert "snapshots.png" in done.stdout and "surface.png" not in done.stdout
